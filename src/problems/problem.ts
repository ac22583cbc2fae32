import { type Sense, Space } from "../adm/space.js";

/** A problem's objective space, in the user's own signs. */
export interface ProblemSpace {
  objectives: { name: string; sense: Sense }[];
  ideal: number[];
  nadir: number[];
}

export interface ProblemDefinition extends ProblemSpace {
  name: string;
  description: string;
  variableBounds?: number[][];
}

/** A solution, with every objective minimised. */
export interface SolvedPoint {
  point: number[];
  variables?: number[];
}

/** Minimise the largest `weights[i] × (f_i − reference[i])`, subject to `f_i ≤ bounds[i]`. A weight of 0 leaves an objective out. */
export interface Subproblem {
  reference: number[];
  weights: number[];
  bounds?: number[];
}

export type ScoreFunction = (point: number[]) => number;

/** A built-in problem, or a user's table. */
export interface Solvable {
  definition: ProblemDefinition;
  /** Undefined if it finds no solution within the bounds. */
  solve(subproblem: Subproblem): SolvedPoint | undefined;
  /** The point of the front with the highest score. `weights` are the value function's. */
  optimum(score: ScoreFunction, weights: number[]): number[];
  /** Minimised points that are spread over the front. A table gives some of its rows, or all if it has no more. */
  sample(count: number, seed: number): number[][];
}

/** A built-in problem. */
export interface Problem extends Solvable {
  /** Equal for problems that have one front once each objective is scaled, and so one result for a baseline. */
  shape: string;
}

/** The space of a benchmark whose objectives are f1, f2 and so on, all minimised. */
export function numberedSpace(ideal: number[], nadir: number[]): ProblemSpace {
  return { objectives: ideal.map((_, axis) => ({ name: `f${axis + 1}`, sense: "min" })), ideal, nadir };
}

export const AUGMENTATION = 1e-6;

/** The minimised space of a problem, with the utopian point and the range weights that the methods scale by. */
export class Scales {
  readonly space: Space;
  readonly utopian: number[];
  readonly weights: number[];

  constructor(definition: ProblemSpace) {
    const space = new Space({ ...definition, tolerance: 0 });
    this.space = space;
    this.utopian = Array.from(space.ideal, (ideal, axis) => ideal - 1e-6 * space.range[axis]);
    this.weights = this.utopian.map((utopian, axis) => 1 / (space.nadir[axis] - utopian));
  }

  /**
   * What a subproblem minimises, augmented so that its solution is Pareto optimal. A point beyond the bounds costs more
   * than any within them, and the further the more, which leads a search into a feasible set however small.
   */
  costOf(subproblem: Subproblem): (point: ArrayLike<number>) => number {
    const reference = Float64Array.from(subproblem.reference);
    const weights = Float64Array.from(subproblem.weights);
    const bounds = reference.map((_, axis) => subproblem.bounds?.[axis] ?? Infinity);
    const scales = Float64Array.from(this.weights);
    return (point) => {
      let largest = -Infinity;
      let sum = 0;
      let violation = 0;
      for (let axis = 0; axis < reference.length; axis++) {
        const level = point[axis];
        const term = weights[axis] * (level - reference[axis]);
        if (term > largest && weights[axis] > 0) largest = term;
        if (level > bounds[axis]) violation = Math.max(violation, scales[axis] * (level - bounds[axis]));
        sum += scales[axis] * level;
      }
      return violation > 0 ? infeasible(violation) : largest + AUGMENTATION * sum;
    };
  }
}

/** Scaled, not offset, so that the smallest violation keeps its digits. */
export function infeasible(violation: number): number {
  return violation * 1e200;
}

export function isFeasible(cost: number): boolean {
  return cost < 1e100;
}

/** On a front with a formula a subproblem takes microseconds. One that is searched in its variables can take many ms. */
export function hasFrontFormula({ definition }: Problem): boolean {
  return definition.variableBounds === undefined;
}
