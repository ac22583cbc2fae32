import type { Random } from "../random.js";
import type { Valuation } from "../values/valuation.js";
import type { Scale } from "./judgement.js";

/** A larger front is sampled, since a study fits a scale for each of its instances. */
const SAMPLE = 2000;
const PAIRS = 500;

/**
 * ln s for which pairs of good points are misjudged at `rate`, as in BOPE (Lin and others 2022). They are pairs from
 * the best tenth of the minimised rows of `front`, or of the box if the front has no two rows of different value.
 */
export function fitLogScale(
  truth: Valuation,
  scale: Scale,
  rate: number,
  random: Random,
  front: readonly number[][] = [],
): number {
  const { space } = truth;
  const point = new Float64Array(space.k);
  const sample = (size: number, rowAt: (index: number) => ArrayLike<number>): number[] => {
    const scores = new Float64Array(size).map((_, index) => truth.score(rowAt(index)));
    return logGapsAmongBest(scores.filter(Number.isFinite).sort().reverse(), scale, random);
  };
  let logGaps = sample(
    Math.min(front.length, SAMPLE),
    (index) => front[front.length > SAMPLE ? Math.floor(random() * front.length) : index],
  );
  if (logGaps.length === 0) {
    logGaps = sample(SAMPLE, () => {
      for (let axis = 0; axis < space.k; axis++) point[axis] = space.unscale(axis, random());
      return point;
    });
  }
  // With a value function so flat that the whole box ties, no answer is wrong, and any scale will do.
  return logGaps.length === 0 ? 0 : logScaleFor(logGaps, rate, 1e-3);
}

/** The logarithms of the gaps in value within random pairs. Equals cannot be misjudged, so they make no pair. */
function logGapsAmongBest(bestFirst: Float64Array, { logarithmic, tie }: Scale, random: Random): number[] {
  const runnerUp = bestFirst.findIndex((score) => score < bestFirst[0] - tie);
  if (runnerUp < 0) return [];
  const best = Math.max(Math.ceil(bestFirst.length / 10), runnerUp + 1);
  const logGaps: number[] = [];
  for (let draw = 0; logGaps.length < PAIRS; draw++) {
    // Each takes its turn, so that none weighs more by chance.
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
    const errors = logGaps.reduce((sum, logGap) => sum + chanceOfError(logGap, middle), 0);
    if (errors < rate * logGaps.length) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
