import { LRUCache } from "lru-cache";
import { Scales, type Solvable, type SolvedPoint, type Subproblem } from "./problem.js";

/** The share of each range by which a solution may be better than the front. It forgives rounding. */
const ATTAINABLE_WITHIN = 1e-6;

/**
 * Makes the test of whether some point of a problem's front is at least as good as a minimised point, on every objective.
 * The point becomes the bounds of one projection, which has a solution exactly if the point is attainable.
 */
export function attainabilityOn(problem: Solvable): (point: readonly number[]) => boolean {
  const { space, utopian, weights } = new Scales(problem.definition);
  return (point) => {
    const bounds = point.map((level, axis) => level + ATTAINABLE_WITHIN * space.range[axis]);
    // Any reference would do. From the utopian point a surface never needs its slow search along an edge.
    return problem.solve({ reference: utopian, weights, bounds }) !== undefined;
  };
}

/** Enough for the open iterations of a few dozen runs on one problem. */
const REMEMBERED_POINTS = 256;

/** A problem that has that test. */
export type Checkable = Solvable & { isAttainable(point: readonly number[]): boolean };

const checkables = new WeakMap<Solvable, Checkable>();

/** A method mostly shows what the solver has just given it, so those points are remembered, and not solved for again. */
export function checkable(problem: Solvable): Checkable {
  const known = checkables.get(problem);
  if (known) return known;
  const solved = new LRUCache<number, readonly number[]>({ max: REMEMBERED_POINTS });
  const solve = (subproblem: Subproblem): SolvedPoint | undefined => {
    const found = problem.solve(subproblem);
    if (found) solved.set(keyOf(found.point), found.point);
    return found;
  };
  const test = attainabilityOn(problem);
  const isAttainable = (point: readonly number[]): boolean =>
    solved.peek(keyOf(point))?.every((level, axis) => level === point[axis]) || test(point);
  const made = { ...problem, solve, isAttainable };
  checkables.set(problem, made);
  return made;
}

/** Different points seldom share one. */
function keyOf(point: readonly number[]): number {
  return point.reduce((key, level) => Math.PI * key + level, 0);
}
