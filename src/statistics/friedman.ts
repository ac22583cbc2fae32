import { average, descendingOrder, sum } from "../lists.js";
import { chiSquaredTail } from "./chi-squared.js";
import { differenceBeyondNoise } from "./paired.js";

/** 1 for the highest score. Scores that differ only by noise share the mean of their ranks. */
export function ranksOf(scores: readonly number[]): number[] {
  const order = descendingOrder(scores);
  const ranks = scores.map(() => 0);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && differenceBeyondNoise(scores[order[start]], scores[order[end]]) === 0) end++;
    for (const index of order.slice(start, end)) ranks[index] = (start + 1 + end) / 2;
  }
  return ranks;
}

interface FriedmanTest {
  meanRanks: number[];
  /** Both are absent below two blocks or two treatments. */
  statistic?: number;
  pValue?: number;
}

/** Friedman's test, corrected for ties, as `scipy.stats.friedmanchisquare`. A row of `blocks` has each treatment's score. */
export function friedmanTest(blocks: readonly (readonly number[])[]): FriedmanTest {
  const ranks = blocks.map(ranksOf);
  const [n, m] = [ranks.length, ranks[0]?.length ?? 0];
  const meanRanks = Array.from({ length: m }, (_, column) => average(ranks.map((row) => row[column])));
  if (n < 2 || m < 2) return { meanRanks };
  const squares = (values: number[]): number => sum(values.map((rank) => (rank - (m + 1) / 2) ** 2));
  // Without ties this is n m (m² − 1) / 12, and each group of t ties takes (t³ − t) / 12 from it.
  const within = squares(ranks.flat());
  const statistic = within === 0 ? 0 : ((m - 1) * n * n * squares(meanRanks)) / within;
  return { meanRanks, statistic, pValue: chiSquaredTail(statistic, m - 1) };
}
