import { sum } from "../adm/values/formula.js";
import { AUGMENTATION, isFeasible, type Scales, type Subproblem } from "./problem.js";
import { extentOf } from "./sampling.js";

interface Branch {
  /** The lowest level of each objective among its rows. */
  corner: number[];
  rows: number[];
  halves: Branch[];
}

const LEAF_ROWS = 16;
/** So that rows which crowd geometrically cannot overflow the stack. */
const MOST_DEPTH = 48;

/**
 * Minimised rows in a k-d tree. No cost falls as an objective rises, even after rounding, so no row of a branch costs
 * less than its corner, and a search gives exactly what a scan would.
 */
export class Table {
  private readonly root: Branch;

  constructor(
    private readonly points: number[][],
    private readonly scales: Scales,
  ) {
    this.root = this.branch([...points.keys()], 0);
  }

  solve(subproblem: Subproblem): number[] | undefined {
    const { reference, weights, bounds } = subproblem;
    const cost = this.scales.costOf(subproblem);
    const leastAugmentation =
      AUGMENTATION * sum(this.root.corner.map((level, axis) => this.scales.weights[axis] * level));
    let [best, least] = [-1, Infinity];
    /** Infinite as soon as one objective rules the point out, which is usually one of the first. */
    const costIfHopeful = (point: number[]): number => {
      for (let axis = 0; axis < point.length; axis++) {
        const term = weights[axis] * (point[axis] - reference[axis]);
        if ((term + leastAugmentation > least && weights[axis] > 0) || (bounds && point[axis] > bounds[axis]))
          return Infinity;
      }
      return cost(point);
    };
    const search = ({ rows, halves }: Branch, bound: number): void => {
      if (bound > least || bound === Infinity) return;
      for (const row of rows) {
        const own = costIfHopeful(this.points[row]);
        if (own < least || (own === least && row < best)) [best, least] = [row, own];
      }
      if (halves.length === 0) return;
      const corners = [costIfHopeful(halves[0].corner), costIfHopeful(halves[1].corner)];
      const first = corners[0] <= corners[1] ? 0 : 1;
      search(halves[first], corners[first]);
      search(halves[1 - first], corners[1 - first]);
    };
    search(this.root, -Infinity);
    return isFeasible(least) ? this.points[best] : undefined;
  }

  private branch(rows: number[], depth: number): Branch {
    const { points } = this;
    const { lowest, axis, length, middle } = extentOf(
      rows.map((row) => points[row]),
      this.scales.space.range,
    );
    if (rows.length <= LEAF_ROWS || length === 0 || depth === MOST_DEPTH) return { corner: lowest, rows, halves: [] };
    const halves = [true, false].map((isBelow) => rows.filter((row) => points[row][axis] <= middle === isBelow));
    return { corner: lowest, rows: [], halves: halves.map((half) => this.branch(half, depth + 1)) };
  }
}
