import { randomFor } from "../adm/random.js";
import { describe } from "./describe.js";
import { type Interval, SIGNIFICANCE } from "./paired.js";
import { studentQuantile, studentTail } from "./student.js";

const RESAMPLES = 4000;
const TAIL = (RESAMPLES * SIGNIFICANCE) / 2;

/** One problem's paired differences, by subject. A subject that is in several strata is one and the same. */
export interface Stratum {
  weight: number;
  differences: Map<string, number>;
}

export interface PooledMean {
  mean: number;
  /** Both are absent where a stratum has a single subject. The p is below 0.05 exactly where the interval leaves out 0. */
  interval?: Interval;
  pValue?: number;
}

/**
 * The weighted mean of the strata's means, with a 95% interval by the bootstrap-t. Few subjects give few different
 * resamples, so neither end is nearer than Student's. A subject is drawn with its differences in all strata, since those
 * are not independent. The draws are seeded, and the same for all samples of one size.
 */
export function pooledMean(strata: readonly Stratum[]): PooledMean {
  const whole = strata.reduce((sum, { weight }) => sum + weight, 0);
  const means = strata.map(({ differences }) => describe([...differences.values()]).mean ?? 0);
  const mean = strata.reduce((sum, { weight }, index) => sum + (weight / whole) * means[index], 0);
  if (strata.length === 0 || strata.some(({ differences }) => differences.size < 2)) return { mean };
  // Each subject's part in the error of the mean, scaled so that their squares add up to its variance without bias.
  const parts = new Map<string, number>();
  strata.forEach(({ weight, differences }, index) => {
    const scale = weight / whole / Math.sqrt(differences.size * (differences.size - 1));
    for (const [subject, difference] of differences)
      parts.set(subject, (parts.get(subject) ?? 0) + scale * (difference - means[index]));
  });
  const residuals = Float64Array.from(parts.values());
  const error = Math.sqrt(residuals.reduce((sum, part) => sum + part * part, 0));
  if (error === 0 && mean === 0) return { mean, interval: { low: 0, high: 0 }, pValue: 1 };
  const degrees = residuals.length - 1;
  const resampled = resampledT(residuals);
  const t = mean / error;
  const beyond = resampled.filter((own) => (t > 0 ? own >= t : own <= t)).length;
  const reach = (quantile: number): number => error * Math.max(quantile, studentQuantile(degrees));
  return {
    mean,
    interval: { low: mean - reach(resampled[RESAMPLES - TAIL]), high: mean + reach(-resampled[TAIL - 1]) },
    pValue: Math.min(1, Math.max((2 * (1 + beyond)) / (RESAMPLES + 1), studentTail(Math.abs(t), degrees))),
  };
}

/** The t of resamples of values whose mean is 0, from the lowest. One with no spread has no t, and counts as 0. */
function resampledT(values: Float64Array): Float64Array {
  const n = values.length;
  const random = randomFor(n, "seeds");
  return Float64Array.from({ length: RESAMPLES }, () => {
    let [sum, squares] = [0, 0];
    for (let draw = 0; draw < n; draw++) {
      const value = values[Math.floor(random() * n)];
      sum += value;
      squares += value * value;
    }
    const spread = squares - (sum * sum) / n;
    return spread > 1e-12 * squares ? sum / Math.sqrt((n * spread) / (n - 1)) : 0;
  }).sort();
}
