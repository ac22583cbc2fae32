import type { Scales, Subproblem } from "../../problems/problem.js";
import { inverseOf, type Method, referenceOf, solveFreely } from "./method.js";

/** Finds where the ray from the utopian point through a minimised reference point meets the front. */
export function stomSubproblem(reference: number[], scales: Scales): Subproblem {
  const { utopian } = scales;
  return {
    reference: utopian,
    weights: reference.map((level, axis) => inverseOf(level - utopian[axis], axis, scales)),
  };
}

/** The satisficing trade-off method (Nakayama and Sawaragi 1984), without its automatic trade-off: one solution. */
export const stom: Method = {
  derive: (preference, problem, scales) => [
    solveFreely(problem, stomSubproblem(referenceOf(preference, scales), scales)),
  ],
};
