import type { Space } from "../adm/space.js";
import { formulaOf, type ValueFunction } from "../adm/values/kinds.js";
import { Valuation } from "../adm/values/valuation.js";
import { KdTree } from "./kd-tree.js";

/** With many objectives a branch is seldom cut off, so that larger leaves cost less. */
const leafSize = (k: number): number => (k <= 5 ? 16 : 256);
/** Rows that come this near the least cost may be the best by the exact score. */
const MARGIN = 1e-9;

/** How rows are ranked under one set of weights. */
interface Ranker {
  cost(levels: Float64Array, offset: number): number;
  /** The offset of the first row from `from` on that may cost `limit` or less, or else `to`. The time goes here. */
  next(levels: Float64Array, from: number, to: number, limit: number): number;
}

/**
 * Finds a front's best rows for many sets of weights. Where the value function ranks as a weighted sum does, its terms
 * are computed once for all weights.
 */
export class BestRows {
  private readonly tree: KdTree;
  private readonly isWeightedSum: boolean;

  /** `rows` are minimised. The weights of `valueFunction` do not matter. */
  constructor(
    space: Space,
    valueFunction: ValueFunction,
    private readonly rows: number[][],
  ) {
    const summand = summandOf(space, valueFunction);
    this.isWeightedSum = summand !== undefined;
    this.tree = new KdTree(rows, space.range, leafSize(space.k), summand);
  }

  /** A few rows, among which is one with the highest score. */
  candidates(truth: Valuation, weights: number[]): number[][] {
    const { k } = truth.space;
    const { levels, order, root } = this.tree;
    const ranker: Ranker = this.isWeightedSum ? new WeightedSum(weights) : new AnyScore(truth, root.corner);
    const found: { row: number; cost: number }[] = [];
    let limit = Infinity;
    const scan = (from: number, to: number): number => {
      for (let at = ranker.next(levels, from, to, limit); at < to; at = ranker.next(levels, at + k, to, limit)) {
        const cost = ranker.cost(levels, at);
        if (cost > limit) continue;
        found.push({ row: order[at / k], cost });
        if (Number.isFinite(cost)) limit = Math.min(limit, cost + MARGIN * Math.abs(cost));
      }
      return limit;
    };
    this.tree.search((corner) => ranker.cost(corner, 0), scan);
    return found.filter(({ cost }) => !(cost > limit)).map(({ row }) => this.rows[row]);
  }
}

/** The cost that each weight multiplies, for the kinds that rank as a weighted sum does. Any other kind is only slower. */
function summandOf(space: Space, valueFunction: ValueFunction): ((axis: number, level: number) => number) | undefined {
  const { kind, exponent = 0, weights } = valueFunction;
  const ones = weights.map(() => 1);
  const even = new Valuation(space, formulaOf(valueFunction, ones));
  if (["cobb-douglas", "linear", "sigmoid"].includes(kind)) return (axis, level) => -even.term(axis, level);
  if (kind !== "ces" || Math.abs(exponent) > 20) return undefined;
  return (axis, level) => -Math.sign(exponent) * Math.exp(even.term(axis, level));
}

class WeightedSum implements Ranker {
  private readonly weights: Float64Array;

  constructor(weights: number[]) {
    this.weights = Float64Array.from(weights);
  }

  cost(levels: Float64Array, offset: number): number {
    const { weights } = this;
    let sum = 0;
    for (let axis = 0; axis < weights.length; axis++) sum += weights[axis] * levels[offset + axis];
    return sum;
  }

  next(levels: Float64Array, from: number, to: number, limit: number): number {
    let at = from;
    while (at < to && this.cost(levels, at) > limit) at += this.weights.length;
    return at;
  }
}

/** Scoring is slow, so a row is first held against the level at which each objective alone would exceed the limit. */
class AnyScore implements Ranker {
  private readonly ceiling: Float64Array;
  private limit = Infinity;

  constructor(
    private readonly truth: Valuation,
    private readonly best: Float64Array,
  ) {
    this.ceiling = best.map(() => Infinity);
  }

  cost(levels: Float64Array, offset: number): number {
    return -this.truth.score(levels, offset);
  }

  next(levels: Float64Array, from: number, to: number, limit: number): number {
    if (limit < this.limit) this.lowerCeiling(limit);
    const { ceiling } = this;
    for (let at = from; at < to; at += ceiling.length) {
      let axis = 0;
      while (axis < ceiling.length && levels[at + axis] < ceiling[axis]) axis++;
      if (axis === ceiling.length) return at;
    }
    return to;
  }

  private lowerCeiling(limit: number): void {
    const { best, ceiling } = this;
    this.limit = limit;
    const point = best.slice();
    ceiling.forEach((known, axis) => {
      let [low, high] = [best[axis], Math.min(known, this.truth.space.nadir[axis])];
      for (let halving = 0; halving < 8 && low < high; halving++) {
        point[axis] = (low + high) / 2;
        if (this.cost(point, 0) <= limit) low = point[axis];
        else ceiling[axis] = high = point[axis];
      }
      point[axis] = best[axis];
    });
  }
}
