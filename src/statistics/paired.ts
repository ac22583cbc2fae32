import { describe } from "./describe.js";
import { holm } from "./holm.js";
import type { Interval } from "./interval.js";
import { meanInterval } from "./interval.js";
import { signedRankTest } from "./wilcoxon.js";

export const SIGNIFICANCE = 0.05;

/** Figures closer than this share of their size differ by rounding or by a solver's noise, which is no evidence. */
export const NOISE = 1e-9;

/** Two samples on the same subjects. A difference is the first less the second. */
interface PairedTest {
  pairs: number;
  meanDifference?: number;
  sdDifference?: number;
  medianDifference?: number;
  /** Student's 95% interval for the mean difference. */
  interval?: Interval;
  pValue?: number;
  effectSize?: number;
  adjustedPValue?: number;
  /** The adjusted p that this many pairs would give if every difference had one sign. */
  leastPValue?: number;
}

/** A figure for each subject; undefined where it has none. */
export type Sample = readonly (number | undefined)[];

/** The first less the second, or 0 within the noise. `unit` is the size of their inputs, which sets the noise near 0. */
export function differenceBeyondNoise(first: number, second: number, unit = 1): number {
  return Math.abs(first - second) <= NOISE * Math.max(Math.abs(first), Math.abs(second), unit) ? 0 : first - second;
}

export function differencesBySubject(first: Sample, second: Sample, unit = 1): Sample {
  return first.map((figure, subject) => {
    const other = second[subject];
    return figure === undefined || other === undefined ? undefined : differenceBeyondNoise(figure, other, unit);
  });
}

/** The differences of the subjects that have both figures. */
export function pairedDifferences(first: Sample, second: Sample, unit = 1): number[] {
  return differencesBySubject(first, second, unit).filter((difference) => difference !== undefined);
}

export function pairedTest(differences: readonly number[], unit = 1): PairedTest {
  const { count, mean, sd, median } = describe(differences);
  if (mean === undefined) return { pairs: 0 };
  return {
    pairs: count,
    meanDifference: mean,
    sdDifference: sd,
    medianDifference: median,
    interval: meanInterval({ count, mean, sd }),
    ...signedRankTest(differences, 1e-14 * unit),
  };
}

/** The tests of one family, each with its p adjusted by Holm's method across those that have any pair. */
export function withAdjustedPValues<Test extends PairedTest>(family: readonly Test[]): Test[] {
  const tested = family.filter(({ pValue }) => pValue !== undefined);
  const pValues = holm(tested.map(({ pValue = 1 }) => pValue));
  const least = holm(tested.map(({ pairs, pValue = 1 }) => Math.min(pValue, floorOnP(pairs))));
  let next = 0;
  return family.map((test) =>
    test.pValue === undefined ? test : { ...test, adjustedPValue: pValues[next], leastPValue: least[next++] },
  );
}

/** The lowest two-sided p that this many pairs can give by their signs: the chance that all fall on one side. */
export function floorOnP(pairs: number): number {
  return Math.min(1, 2 ** (1 - pairs));
}

/** Whether no outcome of these pairs could be significant. */
export function hasTooFewPairs({ leastPValue = 1 }: Partial<PairedTest>): boolean {
  return leastPValue >= SIGNIFICANCE;
}

/** The fewest pairs with which one of this many tests can be significant. */
export function pairsNeeded(tests: number): number {
  return Math.floor(Math.log2((2 * tests) / SIGNIFICANCE)) + 1;
}

/**
 * 1 if the first sample is shown to be higher, −1 if lower, and otherwise 0. The test is about ranks, so it shows
 * nothing about who is ahead where the mean says the opposite.
 */
export function significantSign({ adjustedPValue = 1, effectSize = 0, meanDifference = 0 }: PairedTest): number {
  return adjustedPValue < SIGNIFICANCE && Math.sign(effectSize) === Math.sign(meanDifference)
    ? Math.sign(effectSize)
    : 0;
}
