import { sum } from "../lists.js";
import { climbSurface } from "./climb-surface.js";
import type { ScoreFunction, Subproblem } from "./problem.js";

/**
 * A front in the unit box on which the objectives share a fixed load: Σ load(axis, y) = total. A load is continuous, is
 * 0 at the ideal, and never falls. It is flat across a gap in the front.
 */
export interface Surface {
  k: number;
  shape: string;
  total: number;
  load(axis: number, y: number): number;
  /** The lowest y that bears a load. */
  level(axis: number, load: number): number;
  /** Where the front has gaps: the lowest y that bears as much as this one. */
  outOfGap?(axis: number, y: number): number;
  /** Maps the unit cube, of k − 1 dimensions, evenly onto the front. */
  at(cube: number[]): number[];
  /** Loads that between them lie near every peak that a value function can have. */
  starts(lightestFirst: number[]): number[][];
  /** The point of least sum within these caps, where it has a closed form. */
  leastSum?(caps: number[]): number[];
  /** A search for this shape alone. Its result is kept unless the general search beats it: stored optima have its digits. */
  optimum?(score: ScoreFunction, weights: number[]): number[];
}

/** A level t of the subproblem caps each objective. The lowest level whose caps reach the front solves it. */
export function solveOn(surface: Surface, { reference, weights, bounds }: Subproblem): number[] | undefined {
  const { k, total, load, outOfGap } = surface;
  const limits = reference.map((_, axis) => Math.min(bounds?.[axis] ?? 1, 1));
  const caps = limits.map(() => Number.NaN);
  const loads = [...caps];
  const capAt = (level: number): number => {
    let borne = 0;
    for (let axis = 0; axis < k; axis++) {
      const wanted = weights[axis] > 0 ? reference[axis] + level / weights[axis] : 1;
      const cap = Math.max(0, Math.min(wanted, limits[axis]));
      if (cap !== caps[axis]) loads[axis] = load(axis, cap);
      caps[axis] = cap;
      borne += loads[axis];
    }
    return borne;
  };
  const levelFor = (coordinate: number): number =>
    Math.max(...reference.map((aim, axis) => (weights[axis] > 0 ? weights[axis] * (coordinate - aim) : -Infinity)));
  let [low, high] = [levelFor(0), levelFor(1)];
  if (capAt(high) < total) return undefined;
  // One objective is already at its ideal, so the augmentation chooses among the rest.
  if (capAt(low) > total) return surface.leastSum?.(caps) ?? leastSum(surface, caps);
  for (let halving = 0, isSettled = false; halving < 100 && !isSettled; halving++) {
    const middle = (low + high) / 2;
    isSettled = middle === low || middle === high;
    if (capAt(middle) >= total) high = middle;
    else low = middle;
  }
  capAt(high);
  return outOfGap ? caps.map((cap, axis) => outOfGap(axis, cap)) : caps;
}

function leastSum(surface: Surface, caps: number[]): number[] {
  const room = caps.map((cap, axis) => surface.load(axis, cap));
  const share = surface.total / sum(room);
  const start = room.map((load) => load * share);
  return climbSurface(surface, (point) => -sum(point), start, { largest: 1, smallest: 1e-6, room }).point;
}
