import type { Vector } from "../adm/space.js";
import { extentOf } from "./sampling.js";

/** A stretch of `levels`, with the lowest level that any of its rows has on each axis. */
interface Branch {
  from: number;
  to: number;
  corner: Float64Array;
  halves: Branch[];
}

/** So that rows which crowd geometrically cannot overflow the stack. */
const MOST_DEPTH = 48;

/** Minimised rows, arranged for finding the cheapest under any cost that never falls as a level rises. */
export class KdTree {
  /** The rows' numbers in tree order, and their levels in that order, row after row. */
  readonly order: number[] = [];
  readonly levels: Float64Array;
  readonly root: Branch;

  /** `levelOf` may replace each coordinate by something that rises with it. */
  constructor(
    private readonly rows: number[][],
    private readonly range: Vector,
    private readonly leafSize: number,
    private readonly levelOf = (_axis: number, coordinate: number): number => coordinate,
  ) {
    this.levels = new Float64Array(rows.length * range.length);
    this.root = this.branch([...rows.keys()], 0);
  }

  /**
   * Branch and bound. `scan` goes through a leaf's stretch of `levels`, and returns the highest cost that is still of
   * interest. Branches whose corner costs more than that are skipped.
   */
  search(cost: (corner: Float64Array) => number, scan: (from: number, to: number) => number): void {
    let limit = Infinity;
    const descend = ({ from, to, halves }: Branch, bound: number): void => {
      if (bound > limit) return;
      if (halves.length === 0) {
        limit = scan(from, to);
        return;
      }
      const bounds = [cost(halves[0].corner), cost(halves[1].corner)];
      const first = +(bounds[1] < bounds[0]);
      descend(halves[first], bounds[first]);
      descend(halves[1 - first], bounds[1 - first]);
    };
    descend(this.root, -Infinity);
  }

  private branch(members: number[], depth: number): Branch {
    const { rows } = this;
    if (members.length <= this.leafSize || depth === MOST_DEPTH) return this.leaf(members);
    const { axis, length, middle } = extentOf(
      members.map((row) => rows[row]),
      this.range,
    );
    if (length === 0) return this.leaf(members);
    const [below, above] = [true, false]
      .map((isBelow) => members.filter((row) => rows[row][axis] <= middle === isBelow))
      .map((half) => this.branch(half, depth + 1));
    const corner = below.corner.map((level, own) => Math.min(level, above.corner[own]));
    return { from: below.from, to: above.to, corner, halves: [below, above] };
  }

  private leaf(members: number[]): Branch {
    const k = this.range.length;
    const corner = new Float64Array(k).fill(Infinity);
    const from = this.order.length * k;
    let to = from;
    for (const row of members) {
      this.order.push(row);
      for (let axis = 0; axis < k; axis++, to++) {
        this.levels[to] = this.levelOf(axis, this.rows[row][axis]);
        corner[axis] = Math.min(corner[axis], this.levels[to]);
      }
    }
    return { from, to, corner, halves: [] };
  }
}
