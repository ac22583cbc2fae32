import { erfc } from "./wilcoxon.js";

/** The chance that χ² with a whole number of degrees of freedom exceeds x: Abramowitz and Stegun 26.4.4 and 26.4.5. */
export function chiSquaredTail(x: number, degrees: number): number {
  const isOdd = degrees % 2 === 1;
  let tail = isOdd ? erfc(Math.sqrt(x / 2)) : 0;
  let term = Math.exp(-x / 2) * (isOdd ? Math.sqrt((2 * x) / Math.PI) : 1);
  for (let order = isOdd ? 3 : 2; order <= degrees; order += 2) {
    tail += term;
    term *= x / order;
  }
  return Math.min(1, tail);
}
