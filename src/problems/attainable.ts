import { Scales, type Solvable } from "./problem.js";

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
