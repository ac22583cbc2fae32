import type { Pool } from "../pool.js";
import type { Space } from "../space.js";
import type { Model, Phase, Question, Situation } from "./model.js";

/** What the models with an opening, a learning phase and a decision phase have in common. */
export const PHASE_PARAMETERS = { learningIterations: 4, decisionIterations: 3 };

export const phasedLength: Model["length"] = (parameters) =>
  1 + parameters.learningIterations + parameters.decisionIterations;

export function phaseOf({ iteration, parameters }: Situation): Phase {
  if (iteration === 1) return "opening";
  return iteration <= 1 + parameters.learningIterations ? "learning" : "decision";
}

/** A question whose aspiration is drawn uniformly between the ideal and the nadir. */
export function drawnQuestion(situation: Situation): Question {
  const { space } = situation.perceived;
  const random = situation.random();
  const aspiration = Array.from(space.ideal, (_, axis) => space.unscale(axis, random()));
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
