/**
 * How much work one answer may take, counted in vertices looked at. It is never a time, so that an answer does not
 * depend on the machine's speed. Changing a figure here changes the answers of truncated searches.
 */
export function searchBudget(k: number): number {
  // Up to 4 objectives only a huge pool needs more, and from 11 to 16 a few seconds still buy exactness.
  // For the rest an answer stays under about a second.
  return k <= 4 || (k > 10 && k <= 16) ? 400_000_000 : 90_000_000;
}
