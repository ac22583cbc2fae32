/** The standard normal's 97.5% quantile. */
const Z = 1.959963984540054;
/** From here on the expansion is good to 1e-12, and the sum would be long. */
const MANY = 500;

const known = new Map<number, number>();

/** The 97.5% quantile of Student's t with a whole number of degrees of freedom. */
export function studentQuantile(degrees: number): number {
  if (degrees >= MANY) return expansion(degrees);
  const quantile = known.get(degrees) ?? bisect(degrees);
  known.set(degrees, quantile);
  return quantile;
}

/** The chance that |T| exceeds t, to about 1e-13. */
export function studentTail(t: number, degrees: number): number {
  return Math.max(0, 1 - chanceWithin(t, degrees));
}

function bisect(degrees: number): number {
  let [low, high] = [Z, 13];
  while (high - low > 1e-14 * high) {
    const middle = (low + high) / 2;
    if (chanceWithin(middle, degrees) < 0.95) low = middle;
    else high = middle;
  }
  return high;
}

/** The chance that |T| < t: Abramowitz and Stegun 26.7.3 and 26.7.4. */
function chanceWithin(t: number, degrees: number): number {
  const angle = Math.atan(t / Math.sqrt(degrees));
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let series = 0;
  for (let power = +isOdd, term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}

/** Abramowitz and Stegun 26.7.5. */
function expansion(degrees: number): number {
  const terms = [
    Z,
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
    (79 * Z ** 9 + 776 * Z ** 7 + 1482 * Z ** 5 - 1920 * Z ** 3 - 945 * Z) / 92160,
  ];
  return terms.reduce((quantile, term, power) => quantile + term / degrees ** power, 0);
}
