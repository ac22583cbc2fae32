import type { Description } from "./describe.js";
import { studentQuantile } from "./student.js";

export interface Interval {
  low: number;
  high: number;
}

/** Student's 95% interval for a sample's mean; undefined below two figures. */
export function meanInterval({ count, mean = 0, sd }: Description): Interval | undefined {
  const reach = sd === undefined ? Infinity : studentQuantile(count - 1) * (sd / Math.sqrt(count));
  return Number.isFinite(Math.abs(mean) + reach) ? { low: mean - reach, high: mean + reach } : undefined;
}

/**
 * A mean's interval, cut to the range of what it measures. The true mean lies in that range, so no coverage is lost. An
 * end that the mean itself has passed, as with an optimum that was given too low, is no limit.
 */
export function clippedInterval(
  { low, high }: Interval,
  mean: number,
  interval: Interval | undefined,
): Interval | undefined {
  const isPast = (excess: number): boolean => excess > 1e-9 * Math.abs(mean);
  const [floor, ceiling] = [isPast(low - mean) ? -Infinity : low, isPast(mean - high) ? Infinity : high];
  const cut = (end: number): number => Math.max(floor, Math.min(end, ceiling));
  return interval && { low: cut(interval.low), high: cut(interval.high) };
}

/** The range of the difference between two figures of this range. */
export function differenceRange({ low, high }: Interval): Interval {
  return { low: low - high, high: high - low };
}
