import { type Box, isAbove, isBelow } from "../box.js";
import type { Pool } from "../pool.js";
import type { Space } from "../space.js";
import { hypervolume, WorkLimitReached, type WorkMeter } from "./hypervolume.js";

const MOST_PARTS = 100_000;
/** Parts are kept for the next pool only while a box has this few. */
const MOST_KEPT = 64;

/** Explored boxes, cut into parts that do not overlap. That does not depend on the pool, so it is done once. */
export class DisjointParts {
  private readonly known = new WeakMap<Box, { parts: Box[]; work: number }>();

  /** What `explored[index]` adds to the boxes before it. Cached work is counted again, so no result depends on the cache. */
  of(explored: readonly Box[], index: number, meter: WorkMeter): Box[] {
    const box = explored[index];
    const known = this.known.get(box);
    if (known) {
      meter.spend(known.work);
      return known.parts;
    }
    let parts = [box];
    let work = 0;
    for (let earlier = 0; earlier < index; earlier++) {
      const cost = 20 * box.lo.length * parts.length;
      meter.spend(cost);
      work += cost;
      if (!isApart(box, explored[earlier])) parts = parts.flatMap((part) => subtractBox(part, explored[earlier]));
      if (parts.length > MOST_PARTS) throw new WorkLimitReached();
    }
    if (parts.length <= MOST_KEPT) this.known.set(box, { parts, work });
    return parts;
  }
}

/** The exact share of the region of one pool, as its explored boxes grow in number. */
export class ExactShare {
  private share: number;
  private counted = 0;

  constructor(
    private readonly space: Space,
    private readonly pool: Pool,
    private readonly meter: WorkMeter,
    private readonly parts: DisjointParts,
  ) {
    this.share = shareOutsideCones(space, pool, { lo: [...space.ideal], hi: [...space.nadir] }, meter);
  }

  /** `explored` must start with the boxes of the previous call. */
  without(explored: readonly Box[]): number {
    for (; this.counted < explored.length; this.counted++) {
      for (const part of this.parts.of(explored, this.counted, this.meter))
        this.share -= shareOutsideCones(this.space, this.pool, part, this.meter);
    }
    // An exhausted region leaves only the rounding of these subtractions.
    return this.share < 1e-14 ? 0 : this.share;
  }
}

/** No vertex dominates another, so the cones above the vertices and the cones below them do not overlap. */
function shareOutsideCones(space: Space, pool: Pool, { lo, hi }: Box, meter: WorkMeter): number {
  const above: number[][] = [];
  const below: number[][] = [];
  const extent = (from: number, to: number, axis: number): number =>
    (Math.min(to, hi[axis]) - Math.max(from, lo[axis])) / space.range[axis];
  for (let member = 0; member < pool.size; member++) {
    const at = pool.vertexOffset(member);
    if (isAbove(hi, pool.records, at)) above.push(hi.map((top, axis) => extent(pool.records[at + axis], top, axis)));
    if (isBelow(lo, pool.records, at)) below.push(lo.map((end, axis) => extent(end, pool.records[at + axis], axis)));
  }
  meter.spend(pool.size);
  const whole = lo.reduce((volume, end, axis) => volume * extent(end, hi[axis], axis), 1);
  return whole - hypervolume(above, space.k, meter) - hypervolume(below, space.k, meter);
}

/** What is left of a box without another, as disjoint boxes. */
function subtractBox(box: Box, other: Box): Box[] {
  if (isApart(box, other)) return [box];
  const parts: Box[] = [];
  let { lo, hi } = box;
  for (let axis = 0; axis < lo.length; axis++) {
    if (lo[axis] < other.lo[axis]) parts.push({ lo, hi: hi.with(axis, other.lo[axis]) });
    if (hi[axis] > other.hi[axis]) parts.push({ lo: lo.with(axis, other.hi[axis]), hi });
    lo = lo.with(axis, Math.max(lo[axis], other.lo[axis]));
    hi = hi.with(axis, Math.min(hi[axis], other.hi[axis]));
  }
  return parts;
}

function isApart(box: Box, other: Box): boolean {
  return box.lo.some((lo, axis) => lo >= other.hi[axis] || box.hi[axis] <= other.lo[axis]);
}
