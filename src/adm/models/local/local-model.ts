import type { Action } from "../../classification.js";
import type { Space, Vector } from "../../space.js";
import type { Valuation } from "../../values/valuation.js";
import type { Model, PastQuestion } from "../model.js";
import { looseReservation, scaledLevel } from "../points.js";

/** A local model knows nothing of the front. It looks only at its current solution and at its last question. */

/** What a local model carries to its next question. Points are minimised. */
export interface Memory {
  asked: number[];
  /** The current solution of that question, if it had one. */
  previous?: number[];
  /** The iterations in a row in which the current solution was no better than the one before. */
  stalls: number;
}

/** What a rule sees. Points are minimised. */
export interface Outlook extends Omit<Memory, "previous"> {
  perceived: Valuation;
  current: number[];
}

export interface Step {
  /** Minimised, and not yet clipped to the box. */
  aspiration: number[];
  actions?: Action[];
  /** Why, in words, given the objectives' names. */
  reason(names: string[]): string;
}

/** The model that opens by ranking the objectives, and then follows `rule`. */
export function localModel(rule: (outlook: Outlook) => Step): Model<Record<never, never>, Memory> {
  const stepFor = (perceived: Valuation, current: number[] | undefined, { asked, stalls }: Memory): Step =>
    current ? rule({ perceived, current, asked, stalls }) : opening(perceived);
  return {
    parameters: {},
    gives: ["reservation", "weights", "classification"],
    isQuick: true,
    ask({ perceived, context: { pool }, current: member, memo }) {
      const { space } = perceived;
      const current = member === undefined ? undefined : [...pool.sent(member)];
      const memory = { asked: memo.asked ?? [], stalls: stallsAfter(memo, perceived, current) };
      const step = stepFor(perceived, current, memory);
      const aspiration = clipped(space, step.aspiration);
      return {
        aspiration,
        reservation: looseReservation(space, aspiration),
        actions: step.actions,
        memo: { asked: aspiration, previous: current, stalls: memory.stalls },
      };
    },
    explain({ said: { perceived, current }, earlier, names }) {
      const memory = recall(earlier);
      const step = stepFor(perceived, current, { ...memory, stalls: stallsAfter(memory, perceived, current) });
      const isClipped = clipped(perceived.space, step.aspiration).some(
        (level, axis) => level !== step.aspiration[axis],
      );
      return `${step.reason(names)}${isClipped ? " It asked for no level beyond the ideal or the nadir." : ""}`;
    },
  };
}

function stallsAfter({ previous, stalls = 0 }: Partial<Memory>, perceived: Valuation, current?: Vector): number {
  if (!previous || !current) return 0;
  return perceived.score(current) > perceived.score(previous) + perceived.tie ? 0 : stalls + 1;
}

function recall(questions: readonly PastQuestion[]): Memory {
  return questions.reduce(
    (memory: Memory, { perceived, current, aspiration }) => ({
      asked: aspiration,
      previous: current,
      stalls: stallsAfter(memory, perceived, current),
    }),
    { asked: [], stalls: 0 },
  );
}

function clipped({ ideal, nadir }: Space, point: number[]): number[] {
  return point.map((level, axis) => Math.min(Math.max(level, ideal[axis]), nadir[axis]));
}

/** From 0.15 on the most important objective to 0.55 on the least, in twentieths of a range. */
function opening(perceived: Valuation): Step {
  const { space } = perceived;
  const ideal: number[] = new Array(space.k).fill(0);
  const order = highestFirst(
    perceived,
    ideal.map((_, axis) => -perceived.scoreOfScaled(ideal.with(axis, 0.9))),
  );
  const twentieths = (axis: number): number => Math.round(3 + (8 * order.indexOf(axis)) / (space.k - 1));
  return {
    aspiration: ideal.map((_, axis) => space.unscale(axis, twentieths(axis) / 20)),
    reason: (names) =>
      `It ranked the objectives by how much a poor level of each would hurt. It asked for a level 15% of the way from the ideal to the nadir on the most important, ${names[order[0]]}, and 55% on the least, ${names[order[space.k - 1]]}.`,
  };
}

/** With the ideal at 0 and the nadir at 1. */
export function scaled(space: Space, point: number[]): number[] {
  return point.map((level, axis) => scaledLevel(space, axis, level));
}

/**
 * For each objective, the score with it `width` of its range better, less the score with it as much worse. Both sides
 * are needed, since `distance` often gains nothing on one.
 */
export function gainsAt({ perceived, current }: Outlook, width: number): number[] {
  const point = scaled(perceived.space, current);
  return point.map(
    (level, axis) =>
      perceived.scoreOfScaled(point.with(axis, level - width)) -
      perceived.scoreOfScaled(point.with(axis, level + width)),
  );
}

/** The objectives from the highest score to the lowest. Among equals the earlier comes first. */
export function highestFirst(perceived: Valuation, scores: number[]): number[] {
  const ranks = perceived.ranks(scores);
  return [...scores.keys()].sort((a, b) => ranks[a] - ranks[b]);
}

export function inPercent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** The sentence that says how long the current solution has not improved, with a space after it; empty if it just has. */
export function aboutStalls(stalls: number): string {
  if (stalls === 0) return "";
  return `${stalls === 1 ? "The last iteration had not" : `None of the last ${stalls} iterations had`} brought a better solution. `;
}
