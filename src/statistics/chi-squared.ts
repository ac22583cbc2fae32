/** The chance that χ² with a whole number of degrees of freedom exceeds x: Abramowitz and Stegun 26.4.4 and 26.4.5. */
export function chiSquaredTail(x: number, degrees: number): number {
  const isOdd = degrees % 2 === 1;
  let tail = isOdd ? erfc(Math.sqrt(x / 2)) : 0;
  // A logarithm, since with many degrees the first terms underflow where the tail does not.
  let logTerm = -x / 2 + (isOdd ? Math.log((2 * x) / Math.PI) / 2 : 0);
  for (let order = isOdd ? 3 : 2; order <= degrees; order += 2) {
    tail += Math.exp(logTerm);
    logTerm += Math.log(x / order);
  }
  return Math.min(1, tail);
}

/** The complementary error function for x ≥ 0: Abramowitz and Stegun 7.1.6 near 0, and 7.1.14 in the tail. */
export function erfc(x: number): number {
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
