import type { Scales, Subproblem } from "../../problems/problem.js";
import { inverseOf, type Method, referenceOf, solveFreely } from "./method.js";

/** Finds where the ray from the nadir through a minimised reference point meets the front. */
export function guessSubproblem(reference: number[], scales: Scales): Subproblem {
  const { nadir } = scales.space;
  return {
    reference: [...nadir],
    weights: reference.map((level, axis) => inverseOf(nadir[axis] - level, axis, scales)),
  };
}

/** The GUESS method (Buchanan 1997): one solution, which has come the same share of the way to each aspiration level. */
export const guess: Method = {
  derive: (preference, problem, scales) => [
    solveFreely(problem, guessSubproblem(referenceOf(preference, scales), scales)),
  ],
};
