import type { ParameterDeclarations } from "../parameters.js";
import type { Phase, Question, Situation } from "./model.js";
import { drawnPoint } from "./points.js";

/** What the models with an opening, a learning phase and a decision phase have in common. */
export interface PhaseLengths {
  learningIterations: number;
  decisionIterations: number;
}

const bounds = { minimum: 0, maximum: 999 };

export const PHASE_PARAMETERS: ParameterDeclarations<PhaseLengths> = {
  learningIterations: { type: "whole", help: "the length of the learning phase", default: 4, bounds },
  decisionIterations: { type: "whole", help: "the length of the decision phase", default: 3, bounds },
};

export const RANDOM_EXPLANATION = "With nothing to go by, it drew its aspiration at random.";

export function phasedLength({ learningIterations, decisionIterations }: PhaseLengths): number {
  return 1 + learningIterations + decisionIterations;
}

export function phaseOf({ iteration, parameters }: Situation<PhaseLengths>): Phase {
  if (iteration === 1) return "opening";
  return iteration <= 1 + parameters.learningIterations ? "learning" : "decision";
}

/** A question whose aspiration is drawn uniformly between the ideal and the nadir. */
export function drawnQuestion<OwnMemo>(situation: Situation<PhaseLengths, OwnMemo>): Question<OwnMemo> {
  const aspiration = drawnPoint(situation.perceived.space, situation.random());
  return { aspiration, phase: phaseOf(situation), memo: situation.memo };
}
