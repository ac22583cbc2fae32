import { randomFor } from "../adm/random.js";
import { describe } from "./describe.js";
import type { Interval } from "./interval.js";
import { SIGNIFICANCE } from "./paired.js";
import { studentQuantile, studentTail } from "./student.js";

const RESAMPLES = 4000;
/** With more subjects than this, Student's interval is as good as the bootstrap's. */
const MOST_RESAMPLED = 1000;
const TAIL = (RESAMPLES * SIGNIFICANCE) / 2;

/** One problem's figures, by subject. A subject that is in several strata is one and the same. */
interface Stratum {
  weight: number;
  figures: Map<string, number>;
}

export type IntervalMethod = "bootstrap" | "student";

export interface PooledMean {
  mean: number;
  /** Both are absent where a stratum has a single subject. The p is below 0.05 exactly where the interval leaves out 0. */
  interval?: Interval;
  pValue?: number;
  /** By Student's t alone. Unlike a bootstrap's p, it has no floor. */
  studentPValue?: number;
}

/**
 * The weighted mean of the strata's means, with a 95% interval by the bootstrap-t. Few subjects give few different
 * resamples, so neither end is nearer than Student's. A subject is drawn with its figures in all strata, since those
 * are not independent. The draws are seeded, and the same for all samples of one size.
 */
export function pooledMean(strata: readonly Stratum[], method: IntervalMethod = "bootstrap"): PooledMean {
  const whole = strata.reduce((sum, { weight }) => sum + weight, 0);
  const means = strata.map(({ figures }) => describe([...figures.values()]).mean ?? 0);
  const mean = strata.reduce((sum, { weight }, index) => sum + (weight / whole) * means[index], 0);
  if (strata.length === 0 || strata.some(({ figures }) => figures.size < 2)) return { mean };
  // Each subject's part in the error of the mean, scaled so that their squares add up to its variance without bias.
  const parts = new Map<string, number>();
  strata.forEach(({ weight, figures }, index) => {
    const scale = weight / whole / Math.sqrt(figures.size * (figures.size - 1));
    for (const [subject, figure] of figures)
      parts.set(subject, (parts.get(subject) ?? 0) + scale * (figure - means[index]));
  });
  const residuals = Float64Array.from(parts.values());
  const error = Math.sqrt(residuals.reduce((sum, part) => sum + part * part, 0));
  if (error === 0 && mean === 0) return { mean, interval: { low: 0, high: 0 }, pValue: 1 };
  const degrees = residuals.length - 1;
  const t = mean / error;
  const studentPValue = studentTail(Math.abs(t), degrees);
  const reach = (quantile: number): number => error * Math.max(quantile, studentQuantile(degrees));
  if (method === "student" || residuals.length > MOST_RESAMPLED)
    return { mean, interval: { low: mean - reach(0), high: mean + reach(0) }, pValue: studentPValue, studentPValue };
  const resampled = resampledT(residuals);
  const beyond = resampled.filter((sample) => (t > 0 ? sample >= t : sample <= t)).length;
  return {
    mean,
    interval: { low: mean - reach(resampled[RESAMPLES - TAIL]), high: mean + reach(-resampled[TAIL - 1]) },
    pValue: Math.min(1, Math.max((2 * (1 + beyond)) / (RESAMPLES + 1), studentPValue)),
    studentPValue,
  };
}

/** The t of resamples of values whose mean is 0, from the lowest. One with no spread has no t, and counts as 0. */
function resampledT(values: Float64Array): Float64Array {
  const n = values.length;
  const draws = resampleIndices(n);
  return new Float64Array(RESAMPLES)
    .map((_, resample) => {
      let sum = 0;
      let squares = 0;
      for (let draw = resample * n; draw < (resample + 1) * n; draw++) {
        const value = values[draws[draw]];
        sum += value;
        squares += value * value;
      }
      const spread = squares - (sum * sum) / n;
      return spread > 1e-12 * squares ? sum / Math.sqrt((n * spread) / (n - 1)) : 0;
    })
    .sort();
}

/** A summary resamples one set of people for every method and pair, and drawing is the slow part. */
let lastDraws = new Uint16Array();

function resampleIndices(n: number): Uint16Array {
  if (lastDraws.length === RESAMPLES * n) return lastDraws;
  const random = randomFor(n, "seeds");
  lastDraws = new Uint16Array(RESAMPLES * n).map(() => Math.floor(random() * n));
  return lastDraws;
}
