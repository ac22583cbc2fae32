import { learn } from "../context.js";
import type { Model, Question, Situation } from "./model.js";
import {
  drawnQuestion,
  PHASE_PARAMETERS,
  type PhaseLengths,
  phasedLength,
  phaseOf,
  RANDOM_EXPLANATION,
} from "./phases.js";
import { scaledVertices } from "./points.js";
import { widestGap } from "./widest-gap.js";

export interface LargestGapParameters extends PhaseLengths {
  extremes?: number[][];
}

export interface LargestGapMemo {
  /** By their keys in the pool. */
  askedPairs: [number, number][];
}

/** Learns in the widest gap of the pool, after Chen, Miettinen, Xin and Ojalehto (2023). The decision rule is ours. */
export const largestGap: Model<LargestGapParameters, LargestGapMemo> = {
  parameters: {
    ...PHASE_PARAMETERS,
    extremes: {
      type: "points",
      help: "the front's extreme solutions, in your own signs, so that it also learns in the gaps that reach out to them",
      isOptional: true,
    },
  },
  gives: [],
  hasPhases: true,
  length: phasedLength,
  ask(situation) {
    if (situation.current === undefined) return drawnQuestion(situation);
    return phaseOf(situation) === "decision" ? askForOneStep(situation, situation.current) : askInGap(situation);
  },
  explain({ context, phase }) {
    if (context.pool.size === 0) return RANDOM_EXPLANATION;
    return phase === "decision"
      ? "It was deciding, so on each objective it asked for the next better value after its current solution's."
      : "It was learning, so it aimed at the widest gap between neighbouring solutions that it had not asked about, or at random if there was none.";
  },
};

function askInGap(situation: Situation<LargestGapParameters, LargestGapMemo>): Question<LargestGapMemo> {
  const { space } = situation.perceived;
  const extremes = situation.parameters.extremes?.map((point) => space.flip(point));
  // As rows of iteration 0, the extremes have keys that no solution has.
  const { pool } = extremes ? learn(space, situation.context, 0, extremes).context : situation.context;
  const askedPairs = situation.memo.askedPairs ?? [];
  const asked = new Set(askedPairs.map(String));
  const wasAsked = (a: number, b: number): boolean => asked.has(String([pool.key(a), pool.key(b)]));
  const { pair, truncated } = widestGap(scaledVertices(space, pool), space.k, wasAsked, situation.budget);
  if (!pair) return { ...drawnQuestion(situation), truncated };
  const [a, b] = pair;
  return {
    aspiration: Array.from(pool.vertex(a), (level, axis) => Math.min(level, pool.vertex(b)[axis])),
    phase: "learning",
    memo: { askedPairs: [...askedPairs, [pool.key(a), pool.key(b)]] },
    truncated,
  };
}

/** On each axis, the next better level in the pool after the current solution's, or the ideal. */
function askForOneStep(
  { perceived: { space }, context: { pool } }: Situation,
  current: number,
): Question<LargestGapMemo> {
  const aspiration = Array.from(pool.vertex(current), (own, axis) => {
    let next = -Infinity;
    for (let member = 0; member < pool.size; member++) {
      const level = pool.records[pool.vertexOffset(member) + axis];
      if (level < own && level > next) next = level;
    }
    return next === -Infinity ? space.ideal[axis] : next;
  });
  return { aspiration, phase: "decision", memo: {} };
}
