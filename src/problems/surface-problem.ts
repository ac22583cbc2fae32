import { MARGIN } from "../adm/values/formula.js";
import { climb, type Peak } from "./climb.js";
import { type Problem, type ProblemDefinition, Scales, type Score } from "./problem.js";
import { evenInCube } from "./sampling.js";
import { type Surface, solveOn } from "./surface.js";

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
      const scoreOfScaled: Score = (point) => {
        for (let axis = 0; axis < trial.length; axis++) trial[axis] = space.unscale(axis, point[axis]);
        return score(trial);
      };
      return unscaled(optimumOn(surface, isUnit ? score : scoreOfScaled, weights));
    },
    sample: (count, seed) => evenInCube(count, surface.k - 1, seed).map((cube) => unscaled(surface.at(cube))),
  };
}

const ROUGH = 1 / 256;
const REFINED = 4;

function optimumOn(surface: Surface, score: Score, weights: number[]): number[] {
  const bestFirst = (peaks: Peak[]): Peak[] => peaks.sort((a, b) => b.score - a.score);
  const lightestFirst = [...weights.keys()].sort((a, b) => weights[a] - weights[b]);
  const kinks = kinksOf(surface, weights);
  const starts = [
    ...surface.starts(lightestFirst),
    ...kinks.map((kink) => kink.map((y, axis) => surface.load(axis, y))),
  ];
  const rough = bestFirst(starts.map((start) => climb(surface, score, start, { largest: 1 / 8, smallest: ROUGH })));
  const [best] = bestFirst(
    rough.slice(0, REFINED).map(({ loads }) => climb(surface, score, loads, { largest: ROUGH, smallest: 1e-13 })),
  );
  const own = surface.optimum?.(score, weights);
  return own && score(own) >= best.score - 1e-9 * Math.abs(best.score) ? own : best.point;
}

/** Where the value functions that heed only the worst objective peak: no climb can follow their ridges. */
function kinksOf(surface: Surface, weights: number[]): number[][] {
  const all = (level: number): number[] => weights.map(() => level);
  return [
    { reference: all(1 + MARGIN), weights: weights.map((weight) => 1 / weight) },
    { reference: all(0), weights },
    { reference: all(0), weights: all(1) },
  ].flatMap((subproblem) => [solveOn(surface, subproblem) ?? []].filter((point) => point.length > 0));
}
