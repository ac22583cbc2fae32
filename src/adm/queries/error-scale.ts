import type { Random } from "../random.js";
import type { Valuation } from "../values/valuation.js";
import type { ScoreScale } from "./judgement.js";

/** A larger front is sampled, since a study fits a scale for each of its instances. */
const SAMPLE = 2000;
const PAIRS = 400;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * ln s for which pairs of good points are misjudged at `rate`, as in BOPE (Lin and others 2022). They are pairs from
 * the best tenth of the minimised rows of `front`, or of the box if the front has no two rows of different value.
 */
export function fitLogScale(
  truth: Valuation,
  scale: ScoreScale,
  rate: number,
  random: Random,
  front: readonly number[][] = [],
): number {
  const { space } = truth;
  const point = new Float64Array(space.k);
  const sample = (size: number, rowAt: (index: number) => ArrayLike<number>): number[] => {
    const scores = new Float64Array(size);
    let count = 0;
    for (let index = 0; index < size; index++) {
      scores[count] = truth.score(rowAt(index));
      if (Number.isFinite(scores[count])) count++;
    }
    return logGapsAmongBest(scores.subarray(0, count).sort().reverse(), scale, random);
  };
  // One row from each of equal stretches, at places that cannot fall in step with a grid.
  const stretch = front.length / SAMPLE;
  let logGaps = sample(
    Math.min(front.length, SAMPLE),
    (at) => front[stretch > 1 ? Math.floor((at + ((at * GOLDEN) % 1)) * stretch) : at],
  );
  if (logGaps.length === 0) {
    logGaps = sample(SAMPLE, () => {
      for (let axis = 0; axis < space.k; axis++) point[axis] = space.unscale(axis, random());
      return point;
    });
  }
  // With a value function so flat that the whole box ties, no answer is wrong, and any scale will do.
  return logGaps.length === 0 ? 0 : logScaleFor(logGaps, rate, 4e-3);
}

/** The logarithms of the gaps in value within random pairs. Equals cannot be misjudged, so they make no pair. */
function logGapsAmongBest(bestFirst: Float64Array, { logarithmic, tie }: ScoreScale, random: Random): number[] {
  const runnerUp = bestFirst.findIndex((score) => score < bestFirst[0] - tie);
  if (runnerUp < 0) return [];
  const best = Math.max(Math.ceil(bestFirst.length / 10), runnerUp + 1);
  const logGaps: number[] = [];
  for (let draw = 0; logGaps.length < PAIRS || draw % best > 0; draw++) {
    // Every point is the first of a pair equally often.
    const a = bestFirst[draw % best];
    const b = bestFirst[Math.floor(random() * best)];
    const gap = Math.abs(a - b);
    if (Math.min(a, b) >= Math.max(a, b) - tie) continue;
    logGaps.push(logarithmic ? Math.max(a, b) + Math.log(-Math.expm1(-gap)) : Math.log(gap));
  }
  return logGaps;
}

/** The chance that a pair is judged wrongly, from the logarithms of its gap and of s. */
export function chanceOfError(logGap: number, logScale: number): number {
  return 1 / (1 + Math.exp(Math.exp(logGap - logScale)));
}

/** Bisects, to within `precision`, for the ln s at which these gaps are misjudged at `rate` on average. */
export function logScaleFor(logGaps: readonly number[], rate: number, precision: number): number {
  // One gap alone is misjudged at the rate when it is this much above s, so the extreme gaps bracket the answer.
  const offset = Math.log(Math.log1p(-rate) - Math.log(rate));
  let low = Math.min(...logGaps) - offset;
  let high = Math.max(...logGaps) - offset;
  for (let halvings = Math.log2((high - low) / precision); halvings > 0; halvings--) {
    const middle = (low + high) / 2;
    let errors = 0;
    for (const logGap of logGaps) errors += chanceOfError(logGap, middle);
    if (errors < rate * logGaps.length) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
