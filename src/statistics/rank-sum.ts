import { groupedBy, sum } from "../lists.js";
import { erfc } from "./chi-squared.js";

/** A sample in parts that are to weigh alike, however many figures each has. None may be empty. */
export type Strata = readonly (readonly number[])[];

export interface RankSumTest {
  pValue: number;
  /** The lowest p that samples of these sizes can give: the chance that one lies wholly beyond the other. */
  leastPValue: number;
  /** The rank-biserial correlation, which is positive if the first sample tends to be higher. */
  effectSize: number;
}

/** SciPy is exact up to this size of the smaller sample, if nothing ties. */
const MOST_EXACT = 8;

/**
 * Mann and Whitney's two-sided test. Where the strata of each sample have one size, it is what `scipy.stats.mannwhitneyu`
 * gives by default, though never below `leastPValue`: with ties, the normal approximation can promise more than so few
 * figures can show. Otherwise each figure is weighted, and the variance is that of a linear rank statistic under permutation.
 */
export function rankSumTest(first: Strata, second: Strata): RankSumTest {
  const [m, n] = [first, second].map((strata) => sum(strata.map(({ length }) => length)));
  const figures = [...weighted(first, m, 1 / m), ...weighted(second, n, -1 / n)];
  const levels = [...groupedBy(figures, ({ value }) => value).values()].sort(([a], [b]) => a.value - b.value);
  // Ranks are centred on 0.
  let [below, gap, squares] = [-(m + n) / 2, 0, 0];
  for (const tied of levels) {
    const weight = sum(tied.map((figure) => figure.weight));
    const rank = below + weight / 2;
    gap += rank * sum(tied.map(({ coefficient }) => coefficient));
    squares += weight * rank ** 2;
    below += weight;
  }
  const leastPValue = Math.min(1, 2 / splitsOf(m, n));
  if (levels.length === 1) return { pValue: 1, leastPValue, effectSize: 0 };
  // This turns the gap between the mean ranks into U, less its mean.
  const scale = (m * n) / (m + n);
  const excess = Math.abs(gap) * scale;
  const deviation =
    scale * Math.sqrt((sum(figures.map(({ coefficient }) => coefficient ** 2)) * squares) / (m + n - 1));
  const isPlain = levels.length === m + n && figures.every(({ weight }) => weight === 1);
  const pValue =
    isPlain && Math.min(m, n) <= MOST_EXACT
      ? 2 * chanceOfAtMost(Math.round((m * n) / 2 - excess), m, n)
      : erfc(Math.max(0, excess - 0.5) / deviation / Math.SQRT2);
  return { pValue: Math.max(leastPValue, Math.min(1, pValue)), leastPValue, effectSize: (2 * gap) / (m + n) };
}

/** The weights add up to `size`. */
function weighted(strata: Strata, size: number, factor: number): Record<"value" | "weight" | "coefficient", number>[] {
  return strata.flatMap((stratum) => {
    const weight = size / (strata.length * stratum.length);
    return stratum.map((value) => ({ value, weight, coefficient: factor * weight }));
  });
}

/** In how many ways m + n figures can be split into m and n. */
function splitsOf(m: number, n: number): number {
  let ways = 1;
  for (let taken = 1; taken <= Math.min(m, n); taken++) ways *= (Math.max(m, n) + taken) / taken;
  return ways;
}

/** The chance that U ≤ u, from the coefficients of the Gaussian binomial. */
function chanceOfAtMost(u: number, m: number, n: number): number {
  const ways = new Float64Array(u + 1);
  ways[0] = 1;
  for (let taken = 1; taken <= Math.min(m, n); taken++) {
    const top = Math.max(m, n) + taken;
    for (let total = u; total >= top; total--) ways[total] -= ways[total - top];
    for (let total = taken; total <= u; total++) ways[total] += ways[total - taken];
  }
  return sum([...ways]) / splitsOf(m, n);
}
