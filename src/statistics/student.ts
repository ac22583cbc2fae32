/** The standard normal's 97.5% quantile. */
const Z = 1.959963984540054;
/** From here on the expansion is good to 1e-12, and the sum would be long. */
const MANY = 500;
/** A tail below this would lose too many digits if it were subtracted from 1. */
const FAR = 0.01;
/** Enough for a double's digits in any tail below `FAR`. */
const FRACTION_DEPTH = 100;

const known = new Map<number, number>();

/** The 97.5% quantile of Student's t with a whole number of degrees of freedom. */
export function studentQuantile(degrees: number): number {
  if (degrees >= MANY) return expansion(degrees);
  const quantile = known.get(degrees) ?? bisect(degrees);
  known.set(degrees, quantile);
  return quantile;
}

/** The chance that |T| exceeds t ≥ 0, to ten significant digits however small it is. */
export function studentTail(t: number, degrees: number): number {
  const complement = 1 - chanceWithin(t, degrees);
  return complement >= FAR ? complement : farTail(t, degrees);
}

/** The incomplete beta function Iₓ(ν/2, 1/2) at x = ν/(ν + t²), by the continued fraction of Abramowitz and Stegun 26.5.8. */
function farTail(t: number, degrees: number): number {
  const cosine = 1 / Math.hypot(1, t / Math.sqrt(degrees));
  const sine = 1 / Math.hypot(1, Math.sqrt(degrees) / t);
  const [a, b, x] = [degrees / 2, 1 / 2, cosine * cosine];
  let inverseBeta = degrees % 2 === 1 ? 1 / Math.PI : 1 / 2;
  for (let lower = degrees - 2; lower > 0; lower -= 2) inverseBeta *= (lower + 1) / lower;
  let fraction = 1;
  for (let m = FRACTION_DEPTH; m >= 0; m--) {
    const even = ((m + 1) * (b - m - 1) * x) / ((a + 2 * m + 1) * (a + 2 * m + 2));
    const odd = -((a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    fraction = 1 + odd / (1 + even / fraction);
  }
  return cosine ** degrees * ((sine * inverseBeta) / (a * fraction));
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
