import type { Space } from "../adm/space.js";
import { formulaOf, type ValueFunction } from "../adm/values/kinds.js";
import { Valuation } from "../adm/values/valuation.js";
import { AnyScore, type Judge, WeightedSum } from "./judges.js";

/** With many objectives a branch is seldom cut off, so that larger leaves cost less. */
const leafSize = (k: number): number => (k <= 5 ? 16 : 256);
/** Rows that come this near the best merit may be the best by the exact score. */
const MARGIN = 1e-9;

/** A stretch of the rows in tree order, with the best level that any of them has on each axis. */
interface Branch {
  from: number;
  to: number;
  corner: Float64Array;
  halves?: [Branch, Branch];
}

/**
 * Finds a front's best rows for many sets of weights, by branch and bound in a k-d tree. Where the value function ranks
 * as a weighted sum does, its terms are computed once for all weights. Lower levels are better throughout.
 */
export class BestRows {
  private readonly k: number;
  private readonly order: Int32Array;
  private readonly levels: Float64Array;
  private readonly root: Branch;
  private readonly isWeightedSum: boolean;

  /** `rows` are minimised. The weights of `valueFunction` do not matter. */
  constructor(
    space: Space,
    valueFunction: ValueFunction,
    private readonly rows: number[][],
  ) {
    const { k } = space;
    const termOf = summandOf(space, valueFunction);
    const unordered = new Float64Array(rows.length * k);
    rows.forEach((row, index) => {
      for (let axis = 0; axis < k; axis++) unordered[index * k + axis] = termOf ? -termOf(axis, row[axis]) : row[axis];
    });
    this.k = k;
    this.isWeightedSum = termOf !== undefined;
    this.order = Int32Array.from(rows.keys());
    this.root = this.plant(unordered, 0, rows.length, 0);
    this.levels = unordered.map((_, at) => unordered[this.order[Math.floor(at / k)] * k + (at % k)]);
  }

  /** A few rows, among which is one with the highest score. */
  candidates(truth: Valuation, weights: number[]): number[][] {
    const { k, levels } = this;
    const judge: Judge = this.isWeightedSum ? new WeightedSum(weights) : new AnyScore(truth, this.root.corner);
    const found: { place: number; own: number }[] = [];
    let bar = -Infinity;
    const visit = ({ from, to, halves }: Branch, bound: number): void => {
      if (bound < bar) return;
      if (halves) {
        const bounds = halves.map(({ corner }) => judge.merit(corner, 0));
        const first = +(bounds[1] > bounds[0]);
        visit(halves[first], bounds[first]);
        visit(halves[1 - first], bounds[1 - first]);
        return;
      }
      for (
        let at = judge.next(levels, from * k, to * k, bar);
        at < to * k;
        at = judge.next(levels, at + k, to * k, bar)
      ) {
        const own = judge.merit(levels, at);
        if (own < bar) continue;
        found.push({ place: at / k, own });
        if (Number.isFinite(own)) bar = Math.max(bar, own - MARGIN * Math.abs(own));
      }
    };
    visit(this.root, Infinity);
    return found.filter(({ own }) => !(own < bar)).map(({ place }) => this.rows[this.order[place]]);
  }

  private plant(levels: Float64Array, from: number, to: number, depth: number): Branch {
    const { k, order } = this;
    if (to - from <= leafSize(k)) {
      const corner = new Float64Array(k).fill(Infinity);
      for (const row of order.subarray(from, to)) {
        for (let axis = 0; axis < k; axis++) corner[axis] = Math.min(corner[axis], levels[row * k + axis]);
      }
      return { from, to, corner };
    }
    const axis = depth % k;
    order.subarray(from, to).sort((a, b) => levels[a * k + axis] - levels[b * k + axis]);
    const middle = (from + to) >>> 1;
    const halves: [Branch, Branch] = [
      this.plant(levels, from, middle, depth + 1),
      this.plant(levels, middle, to, depth + 1),
    ];
    return { from, to, halves, corner: halves[0].corner.map((level, own) => Math.min(level, halves[1].corner[own])) };
  }
}

/** What each weight multiplies, for the kinds that rank as a weighted sum does. Any other kind is only slower. */
function summandOf(space: Space, valueFunction: ValueFunction): ((axis: number, level: number) => number) | undefined {
  const { kind, exponent = 0, weights } = valueFunction;
  const even = new Valuation(
    space,
    formulaOf(
      valueFunction,
      weights.map(() => 1),
    ),
  );
  if (["cobb-douglas", "linear", "sigmoid"].includes(kind)) return (axis, level) => even.term(axis, level);
  if (kind !== "ces" || Math.abs(exponent) > 20) return undefined;
  return (axis, level) => Math.sign(exponent) * Math.exp(even.term(axis, level));
}
