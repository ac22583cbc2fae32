import type { Declared } from "../parameters.js";
import type { Pool } from "../pool.js";
import type { Space } from "../space.js";
import type { Phase, Question, Situation } from "./model.js";
import { drawnPoint } from "./points.js";

/** What the models with an opening, a learning phase and a decision phase have in common. */
export interface PhaseLengths {
  learningIterations: number;
  decisionIterations: number;
}

const bounds = { minimum: 0, maximum: 999 };

export const PHASE_PARAMETERS: Declared<PhaseLengths> = {
  learningIterations: { type: "whole", help: "the length of the learning phase", default: 4, bounds },
  decisionIterations: { type: "whole", help: "the length of the decision phase", default: 3, bounds },
};

export const DRAWN = "With nothing to go by, it drew its aspiration at random.";

export function phasedLength({ learningIterations, decisionIterations }: PhaseLengths): number {
  return 1 + learningIterations + decisionIterations;
}

export function phaseOf({ iteration, parameters }: Situation<PhaseLengths>): Phase {
  if (iteration === 1) return "opening";
  return iteration <= 1 + parameters.learningIterations ? "learning" : "decision";
}

/** A question whose aspiration is drawn uniformly between the ideal and the nadir. */
export function drawnQuestion<Own>(situation: Situation<PhaseLengths, Own>): Question<Own> {
  const aspiration = drawnPoint(situation.perceived.space, situation.random());
  return { aspiration, phase: phaseOf(situation), memo: situation.memo };
}

/** The pool's vertices, row after row, with the ideal at 0 and the nadir at 1. */
export function scaledVertices(space: Space, pool: Pool): Float64Array {
  const { k } = space;
  const scaled = new Float64Array(pool.size * k);
  for (let member = 0; member < pool.size; member++) {
    const vertex = pool.vertexOffset(member);
    for (let axis = 0; axis < k; axis++) {
      // A penalty value such as 1e300 must not overflow when it is squared.
      scaled[member * k + axis] = Math.max(-1e100, Math.min(space.scale(axis, pool.records[vertex + axis]), 1e100));
    }
  }
  return scaled;
}
