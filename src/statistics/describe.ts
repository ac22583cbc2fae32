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
  const count = sample.length;
  if (count === 0) return { count };
  // Volumes can be near either end of a double's range, where their squares would not fit. A power of two scales exactly.
  const largest = sample.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const unit = largest === 0 ? 1 : 2 ** Math.floor(Math.log2(largest));
  const origin = sample[0] / unit;
  const mean = origin + sample.reduce((sum, value) => sum + (value / unit - origin), 0) / count;
  const squares = sample.reduce((sum, value) => sum + (value / unit - mean) ** 2, 0);
  return {
    count,
    mean: mean * unit,
    sd: count > 1 ? Math.sqrt(squares / (count - 1)) * unit : undefined,
    median: quantile(Float64Array.from(sample).sort(), 0.5),
  };
}
