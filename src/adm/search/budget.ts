/**
 * How much work one answer may take, counted in vertices looked at. It is never a time, so that every machine gives
 * the same answer. Changing a figure here changes the answers of truncated searches.
 */
export function searchBudget(k: number): number {
  // From 11 to 16 objectives a few seconds still buy exactness; beyond that they do not.
  return k > 10 && k <= 16 ? 400_000_000 : 90_000_000;
}
