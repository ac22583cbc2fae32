import type { Valuation } from "../adm/values/valuation.js";

/** How rows are ranked under one set of weights. */
export interface Judge {
  merit(levels: Float64Array, offset: number): number;
  /** The offset of the first row from `from` on that may reach `bar`, or `to`. This is where the time goes. */
  next(levels: Float64Array, from: number, to: number, bar: number): number;
}

export class WeightedSum implements Judge {
  private readonly weights: Float64Array;

  constructor(weights: number[]) {
    this.weights = Float64Array.from(weights);
  }

  merit(levels: Float64Array, offset: number): number {
    const { weights } = this;
    let sum = 0;
    for (let axis = 0; axis < weights.length; axis++) sum -= weights[axis] * levels[offset + axis];
    return sum;
  }

  next(levels: Float64Array, from: number, to: number, bar: number): number {
    let at = from;
    while (at < to && this.merit(levels, at) < bar) at += this.weights.length;
    return at;
  }
}

/** Scoring is slow, so a row is first held against the level at which each objective alone would keep it below the bar. */
export class AnyScore implements Judge {
  private readonly ceiling: Float64Array;
  private bar = -Infinity;

  constructor(
    private readonly truth: Valuation,
    private readonly best: Float64Array,
  ) {
    this.ceiling = best.map(() => Infinity);
  }

  merit(levels: Float64Array, offset: number): number {
    return this.truth.score(levels, offset);
  }

  next(levels: Float64Array, from: number, to: number, bar: number): number {
    if (bar > this.bar) this.lowerCeiling(bar);
    const { ceiling } = this;
    for (let at = from; at < to; at += ceiling.length) {
      let axis = 0;
      while (axis < ceiling.length && levels[at + axis] < ceiling[axis]) axis++;
      if (axis === ceiling.length) return at;
    }
    return to;
  }

  private lowerCeiling(bar: number): void {
    const { best, ceiling, truth } = this;
    this.bar = bar;
    const point = best.slice();
    ceiling.forEach((known, axis) => {
      let [low, high] = [best[axis], Math.min(known, truth.space.nadir[axis])];
      for (let halving = 0; halving < 8 && low < high; halving++) {
        point[axis] = (low + high) / 2;
        if (truth.score(point) >= bar) low = point[axis];
        else ceiling[axis] = high = point[axis];
      }
      point[axis] = best[axis];
    });
  }
}
