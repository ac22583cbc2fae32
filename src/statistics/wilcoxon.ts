import { erfc } from "./chi-squared.js";

/**
 * Wilcoxon's two-sided signed-rank test as `scipy.stats.wilcoxon` does it by default (SciPy 1.17), and the rank-biserial
 * correlation. Zeros are dropped. The test is exact up to 50 pairs with no ties or zeros and up to 13 with them, and
 * otherwise uses the normal approximation, corrected for ties but not for continuity. Sizes within `tie` of one another tie.
 */
export function signedRankTest(differences: readonly number[], tie = 0): { pValue: number; effectSize: number } {
  const gains = Float64Array.from(differences.filter((difference) => difference > 0)).sort();
  const losses = Float64Array.from(differences.filter((difference) => difference < 0))
    .map(Math.abs)
    .sort();
  const n = gains.length + losses.length;
  if (n === 0) return { pValue: 1, effectSize: 0 };
  // Ranks are doubled, which makes the mean rank of a tie a whole number.
  const ranks = new Int32Array(n);
  let [positive, tieCorrection] = [0, 0];
  for (let gain = 0, loss = 0; gain + loss < n; ) {
    const [start, gainsBefore] = [gain + loss, gain];
    const size = Math.min(gain < gains.length ? gains[gain] : Infinity, loss < losses.length ? losses[loss] : Infinity);
    while (gain < gains.length && gains[gain] <= size + tie) gain++;
    while (loss < losses.length && losses[loss] <= size + tie) loss++;
    const end = gain + loss;
    for (let index = start; index < end; index++) ranks[index] = start + end + 1;
    positive += (gain - gainsBefore) * (start + end + 1);
    tieCorrection += (end - start) ** 3 - (end - start);
  }
  const all = n * (n + 1);
  const isPlain = tieCorrection === 0 && n === differences.length;
  const deviation = Math.sqrt((all * (2 * n + 1) - tieCorrection / 2) / 24);
  const pValue =
    differences.length <= (isPlain ? 50 : 13)
      ? 2 * chancesOfAtMost(ranks, isPlain)[Math.min(positive, all - positive)]
      : erfc(Math.abs(positive / 2 - all / 4) / deviation / Math.SQRT2);
  return { pValue: Math.min(1, pValue), effectSize: (2 * positive - all) / all };
}

/** Without ties the chances depend on the number of pairs alone, and a summary needs them for every pair of methods. */
const plainChances: Float64Array[] = [];

/** For each sum up to half the total: the chance that the ranks, each counted or not by the toss of a coin, do not exceed it. */
function chancesOfAtMost(ranks: Int32Array, isPlain: boolean): Float64Array {
  const n = ranks.length;
  if (isPlain && plainChances[n]) return plainChances[n];
  const limit = (n * (n + 1)) / 2;
  const ways = new Float64Array(limit + 1);
  ways[0] = 1;
  for (const rank of ranks) for (let sum = limit; sum >= rank; sum--) ways[sum] += ways[sum - rank];
  for (let sum = 1; sum <= limit; sum++) ways[sum] += ways[sum - 1];
  const chances = ways.map((count) => count / 2 ** n);
  if (isPlain) plainChances[n] = chances;
  return chances;
}
