import { sum } from "../../lists.js";
import type { Objection, ParameterDeclarations } from "../parameters.js";

/**
 * A value function of the goodness `g` of each objective: 1 at the ideal, 0 at the nadir.
 * It is split into a term for each objective and their total, the score, so that a search can change one term.
 * The score must never fall when a goodness rises.
 */
export interface Formula {
  /** Whether the score is the logarithm of the value, which may underflow, rather than the value itself. */
  readonly logarithmic: boolean;
  /** The size of a typical score, for telling a tie from a difference. */
  readonly magnitude: number;
  term(axis: number, g: number): number;
  total(terms: Float64Array): number;
  /**
   * How low `g` may fall on one axis before the score drops from `score` to below `bar`, for a point between the
   * ideal and the nadir. Too low an answer only slows the search; -Infinity is always safe.
   */
  lowest(axis: number, g: number, score: number, bar: number, terms: Float64Array): number;
}

export interface ValueKind<Parameters = Record<never, never>> {
  parameters: ParameterDeclarations<Parameters>;
  refuse?(parameters: Parameters): Objection | undefined;
  /** `weights` may include noise. `steady` is the value function as it was set, with the weights before any noise. */
  create(weights: number[], steady: Parameters & { weights: number[] }): Formula;
}

/** The kinds that have an exponent share its field, and so these bounds. */
export const EXPONENT_BOUNDS = { minimum: -1e6, maximum: 1e6 };

/** What the paper adds to a goodness, so that an objective at its nadir does not zero a product. */
export const MARGIN = 0.01;

/** The paper's `g + 0.01`, continued beyond the nadir with the same value and slope so that it stays positive. */
export function positive(g: number): number {
  return g >= 0 ? g + MARGIN : MARGIN / (1 - Math.max(g, -1e300) / MARGIN);
}

export function sumOfTerms(terms: Float64Array): number {
  let total = 0;
  for (let axis = 0; axis < terms.length; axis++) total += terms[axis];
  return total;
}

export function shares(weights: number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Weights that are uniform on the simplex and have the mean 1, from one uniform draw in [0, 1) for each. None is 0. */
export function simplexWeights(uniforms: number[]): number[] {
  // Exponential draws, divided by their sum, are uniform on the simplex.
  const draws = uniforms.map((uniform) => Math.max(-Math.log1p(-uniform), 1e-9));
  return shares(draws).map((share) => share * draws.length);
}
