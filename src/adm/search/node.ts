/** In place of a vertex's offset: there is no such vertex. */
export const NONE = -1;

/** A stretch of the search's stack that lists vertices, by their offsets, in order of arrival. */
export class StackRange {
  start = 0;
  end = 0;

  get length(): number {
    return this.end - this.start;
  }
}

/**
 * A set of leaves of the box tree: those that descend from the box [lo, hi] and whose best corner lies in the window
 * [floor, ceiling). The window can be narrowed by any vertex, long before that vertex's turn to cut has come.
 */
export class Node {
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
  /** No leaf's point is better than this on any axis. */
  readonly point: Float64Array;
  /** The value function's terms at `point`. */
  readonly terms: Float64Array;
  /** The vertex whose coordinate `point` counts on as the leaf's `hi`, or NONE for the box's own `hi`. */
  readonly suppliers: Float64Array;
  private readonly vectors: Float64Array;

  /** The vertex whose turn it is to split the box. */
  cutter = NONE;
  /** The axes, as bits, on which the box has yet to take a side of the cutter, and on which it is above it. */
  open = 0;
  above = 0;
  /** Later vertices that are worse than `lo` on every axis. */
  readonly aboveLo = new StackRange();
  /** Later vertices that are better than `hi` on every axis. */
  readonly belowHi = new StackRange();
  /** Where the stack is free. */
  top = 0;
  /** How many vertices are worse than `floor` on every axis, so that each leaf has yet to escape them. */
  blockers = 0;
  /** The axes, as bits, on which `point` is out of date, and on which `floor` rose since blockers were counted. */
  stale = 0;
  raised = 0;

  constructor(k: number) {
    this.vectors = new Float64Array(7 * k);
    const vector = (place: number): Float64Array => this.vectors.subarray(place * k, (place + 1) * k);
    this.lo = vector(0);
    this.hi = vector(1);
    this.floor = vector(2);
    this.ceiling = vector(3);
    this.point = vector(4);
    this.terms = vector(5);
    this.suppliers = vector(6);
  }

  copy(other: Node): this {
    this.vectors.set(other.vectors);
    this.cutter = other.cutter;
    this.open = other.open;
    this.above = other.above;
    this.aboveLo.start = other.aboveLo.start;
    this.aboveLo.end = other.aboveLo.end;
    this.belowHi.start = other.belowHi.start;
    this.belowHi.end = other.belowHi.end;
    this.top = other.top;
    this.blockers = other.blockers;
    this.stale = other.stale;
    this.raised = other.raised;
    return this;
  }

  raiseFloor(axis: number, level: number): void {
    this.floor[axis] = level;
    this.stale |= 1 << axis;
    this.raised |= 1 << axis;
  }
}

/** The first axis in a set of axes held as bits. `axes &= axes - 1` takes it out. */
export function firstAxis(axes: number): number {
  return 31 - Math.clz32(axes & -axes);
}
