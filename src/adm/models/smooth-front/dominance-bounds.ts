import type { Vector } from "../../space.js";

/** The share of the room between the bounds that is kept clear on either side. */
const MARGIN = 0.02;
/** A point that is closer to a bound than this asks for nothing new. */
const LEAST_CLEARANCE = 1e-6;

/**
 * What solutions rule out at a point's place. Moved along the diagonal by `best` or less, the point would dominate one
 * of them; by `worst` or more, one would dominate it. `measureAt` sets both.
 */
export class DominanceBounds {
  best = -Infinity;
  worst = Infinity;
  /** The offset in `rows` of the solution that sets `worst`. */
  worstAt = 0;

  /** `rows` has the solutions' scaled coordinates, row after row. */
  constructor(private readonly rows: Float64Array) {}

  measureAt(point: Vector): this {
    const { rows } = this;
    const k = point.length;
    let best = -Infinity;
    let worst = Infinity;
    for (let at = 0; at < rows.length; at += k) {
      let least = Infinity;
      let most = -Infinity;
      for (let axis = 0; axis < k && (least > best || most < worst); axis++) {
        const gap = rows[at + axis] - point[axis];
        if (gap < least) least = gap;
        if (gap > most) most = gap;
      }
      if (least > best) best = least;
      if (most < worst) {
        worst = most;
        this.worstAt = at;
      }
    }
    this.best = best;
    this.worst = worst;
    return this;
  }

  /** The nearest shift that is well between the bounds. */
  clamp(shift: number): number {
    const margin = MARGIN * (this.worst - this.best);
    return Math.min(Math.max(shift, this.best + margin), this.worst - margin);
  }

  /** Whether the point, so shifted, lies in the potential region. */
  allows(shift: number): boolean {
    return shift > this.best + LEAST_CLEARANCE && shift < this.worst - LEAST_CLEARANCE;
  }
}
