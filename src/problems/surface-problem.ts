import { type Problem, type ProblemDefinition, Scales, type ScoreFunction } from "./problem.js";
import { evenInCube } from "./sampling.js";
import { type Surface, solveOn } from "./surface.js";
import { surfaceOptimum } from "./surface-optimum.js";

/** A surface, stretched between an ideal and a nadir. It is solved on its front, so its solutions have no variables. */
export function surfaceProblem(definition: ProblemDefinition, surface: Surface): Problem {
  const { space } = new Scales(definition);
  const scaled = (point: number[]): number[] => point.map((level, axis) => space.scale(axis, level));
  const unscaled = (point: number[]): number[] => point.map((y, axis) => space.unscale(axis, y));
  const isUnit = space.ideal.every((ideal, axis) => ideal === 0 && space.nadir[axis] === 1);
  return {
    definition,
    shape: `${surface.shape}-${surface.k}`,
    solve({ reference, weights, bounds }) {
      if (bounds?.some((bound, axis) => bound < space.ideal[axis])) return undefined;
      const point = solveOn(surface, {
        reference: scaled(reference),
        weights: weights.map((weight, axis) => weight * space.range[axis]),
        bounds: bounds && scaled(bounds),
      });
      // Rounding must not carry a solution over its bound.
      return point && { point: unscaled(point).map((level, axis) => Math.min(level, bounds?.[axis] ?? level)) };
    },
    optimum(score, weights) {
      const trial = [...space.nadir];
      const scoreOfScaled: ScoreFunction = (point) => {
        for (let axis = 0; axis < trial.length; axis++) trial[axis] = space.unscale(axis, point[axis]);
        return score(trial);
      };
      return unscaled(surfaceOptimum(surface, isUnit ? score : scoreOfScaled, weights));
    },
    sample: (count, seed) => evenInCube(count, surface.k - 1, seed).map((cube) => unscaled(surface.at(cube))),
  };
}
