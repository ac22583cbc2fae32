import { shares } from "../../adm/values/formula.js";
import { clippedValue } from "../../indicators/track.js";
import { average, highest } from "../../lists.js";
import type { ScoringBasis } from "./results.js";

/** The optima of this many people are tried: those whose weights are the most ordinary. */
const TRIED = 3;

export interface Person extends ScoringBasis {
  instance: number;
  weights: number[];
}

/**
 * The mean relative value that one solution, shown to every decision maker, would get. Where it is high, a method can
 * score well without listening. `candidatesFor` gives minimised points, of which a person's best is tried.
 */
export function fixedSolutionScore(
  people: Person[],
  candidatesFor: (person: Person) => number[][],
): number | undefined {
  const scored = people.filter(({ optimumScore }) => optimumScore !== undefined);
  if (scored.length < 2) return undefined;
  const all = people.map(({ weights }) => shares(weights));
  const centre = all[0].map((_, axis) => average(all.map((weights) => weights[axis])));
  const distances = all.map((weights) => Math.hypot(...weights.map((weight, axis) => weight - centre[axis])));
  const optimumOf = (person: Person): number[] | undefined => {
    const points = candidatesFor(person);
    const scores = points.map((point) => person.truth.score(point));
    return points[scores.indexOf(highest(scores) ?? 0)];
  };
  const meanValue = (point: number[]): number =>
    average(
      scored.map(({ truth, optimumScore }) =>
        clippedValue({ relativeValue: truth.relative(truth.score(point), optimumScore) }),
      ),
    );
  const tried = scored
    .toSorted((a, b) => distances[a.instance - 1] - distances[b.instance - 1])
    .slice(0, TRIED)
    .map(optimumOf);
  return highest(tried.filter((point) => point !== undefined).map(meanValue));
}
