import type { Vector } from "../../space.js";
import type { Valuation } from "../../values/valuation.js";
import type { PastQuestion } from "../model.js";
import { scaledLevel } from "../points.js";

const MOST_REMEMBERED = 16;
/**
 * A gain is a current solution that beats the previous one with every objective this much better. Smaller steps must not
 * keep it timid: a method that shows a tight cluster can creep along a poor piece of the front for a whole run.
 */
export const GAIN = 0.04;

/** Every point is scaled. It follows from what was said, so a page can rebuild it for any iteration. */
export interface Memory {
  /** The latest aspirations, to five decimals. */
  asked?: number[][];
  previous?: number[];
  /** The number of iterations in a row that brought no gain. */
  stalls?: number;
}

/** The memory once an iteration's current solution, minimised, is known. */
export function withCurrent({ asked, previous, stalls = 0 }: Memory, perceived: Valuation, current?: Vector): Memory {
  if (!current) return { asked };
  const now = Array.from(current, (level, axis) => scaledLevel(perceived.space, axis, level));
  const bar = previous ? perceived.scoreOfScaled(previous.map((level) => level - GAIN)) : -Infinity;
  return { asked, previous: now, stalls: perceived.scoreOfScaled(now) > bar + perceived.tie ? 0 : stalls + 1 };
}

export function withAspiration(memory: Memory, scaled: number[]): Memory {
  const rounded = scaled.map((level) => Math.round(level * 1e5) / 1e5 + 0);
  return { ...memory, asked: [...(memory.asked ?? []), rounded].slice(-MOST_REMEMBERED) };
}

/** The memory after these questions. */
export function recall(questions: readonly PastQuestion[]): Memory {
  return questions.reduce((memory: Memory, { perceived, current, aspiration }) => {
    const scaled = aspiration.map((level, axis) => perceived.space.scale(axis, level));
    return withAspiration(withCurrent(memory, perceived, current), scaled);
  }, {});
}
