export interface Description {
  count: number;
  mean?: number;
  sd?: number;
  median?: number;
}

/** Linear interpolation between order statistics, as numpy does by default. `sorted` must not be empty. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const position = (sorted.length - 1) * share;
  const below = Math.floor(position);
  return sorted[below] + (sorted[Math.ceil(position)] - sorted[below]) * (position - below);
}

export function describe(sample: readonly number[]): Description {
  if (sample.length === 0) return { count: 0 };
  return { ...momentsOf(sample), median: quantile(Float64Array.from(sample).sort(), 0.5) };
}

/** A description without the median, whose sort takes most of the time. */
export function momentsOf(sample: readonly number[]): Omit<Description, "median"> {
  const count = sample.length;
  if (count === 0) return { count };
  // Volumes can be near either end of a double's range, where their squares would not fit. A power of two scales exactly.
  let largest = 0;
  for (const value of sample) largest = Math.max(largest, Math.abs(value));
  const unit = largest === 0 ? 1 : 2 ** Math.floor(Math.log2(largest));
  const origin = sample[0] / unit;
  let [offsets, squares] = [0, 0];
  for (const value of sample) offsets += value / unit - origin;
  const mean = origin + offsets / count;
  for (const value of sample) squares += (value / unit - mean) ** 2;
  return {
    count,
    mean: mean * unit,
    sd: count > 1 ? Math.sqrt(squares / (count - 1)) * unit : undefined,
  };
}
