/**
 * Wilcoxon's two-sided signed-rank test as `scipy.stats.wilcoxon` does it by default (SciPy 1.17), and the rank-biserial
 * correlation. Zeros are dropped. The test is exact up to 50 pairs with no ties or zeros and up to 13 with them, and
 * otherwise uses the normal approximation, corrected for ties but not for continuity.
 */
export function signedRankTest(differences: readonly number[]): { pValue: number; effectSize: number } {
  const sorted = differences.filter((difference) => difference !== 0).sort((a, b) => Math.abs(a) - Math.abs(b));
  const n = sorted.length;
  if (n === 0) return { pValue: 1, effectSize: 0 };
  // Ranks are doubled, which makes the mean rank of a tie a whole number.
  const ranks: number[] = [];
  let tieCorrection = 0;
  for (let start = 0, end = 0; start < n; start = end) {
    while (end < n && Math.abs(sorted[end]) === Math.abs(sorted[start])) ranks[end++] = 0;
    ranks.fill(start + end + 1, start, end);
    tieCorrection += (end - start) ** 3 - (end - start);
  }
  const all = n * (n + 1);
  const positive = ranks.reduce((sum, rank, index) => sum + (sorted[index] > 0 ? rank : 0), 0);
  const isPlain = tieCorrection === 0 && n === differences.length;
  const deviation = Math.sqrt((all * (2 * n + 1) - tieCorrection / 2) / 24);
  const pValue =
    differences.length <= (isPlain ? 50 : 13)
      ? 2 * chanceOfAtMost(Math.min(positive, all - positive), ranks)
      : erfc(Math.abs(positive / 2 - all / 4) / deviation / Math.SQRT2);
  return { pValue: Math.min(1, pValue), effectSize: (2 * positive - all) / all };
}

/** The chance that the ranks, each counted or not by the toss of a coin, sum to at most `limit`. */
function chanceOfAtMost(limit: number, ranks: number[]): number {
  const ways = new Float64Array(limit + 1);
  ways[0] = 1;
  for (const rank of ranks) for (let sum = limit; sum >= rank; sum--) ways[sum] += ways[sum - rank];
  return ways.reduce((a, b) => a + b) / 2 ** ranks.length;
}

/** The complementary error function for x ≥ 0: Abramowitz and Stegun 7.1.6 near 0, and 7.1.14 in the tail. */
function erfc(x: number): number {
  const density = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (x < 2) {
    let series = 0;
    for (let n = 0, term = x; n < 60; n++, term *= (2 * x * x) / (2 * n + 1)) series += term;
    return 1 - 2 * density * series;
  }
  let fraction = x;
  for (let n = 120; n >= 1; n--) fraction = x + n / 2 / fraction;
  return density / fraction;
}
