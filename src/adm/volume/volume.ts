import { type Box, isAbove, isBelow, liesInAny } from "../box.js";
import type { Context } from "../context.js";
import type { Pool } from "../pool.js";
import { randomFor } from "../random.js";
import type { Space } from "../space.js";
import { hypervolume, Meter, OutOfWork } from "./hypervolume.js";

/** The potential region's share of [ideal, nadir], with a standard error only where it is an estimate. */
export interface RegionShare {
  share: number;
  error?: number;
}

const EXACT_WORK = 20_000_000;
/** For the cases that are promised to be exact. */
const GENEROUS_WORK = 2_000_000_000;
/** The comparisons of a sample with a vertex that an estimate may take, within the bounds on its samples. */
const SAMPLING_WORK = 5_000_000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [2_000, 50_000];

export function regionShare(space: Space, context: Context, seed: number): RegionShare {
  const promised = space.k <= 3 || (space.k <= 6 && context.pool.size <= 200);
  try {
    return { share: exactShare(space, context, new Meter(promised ? GENEROUS_WORK : EXACT_WORK)) };
  } catch (error) {
    if (error instanceof OutOfWork) return estimatedShare(space, context, seed);
    throw error;
  }
}

/** A share in the user's units; undefined where that is too large or too small for a double. */
export function inUserUnits(space: Space, share: number): number | undefined {
  if (share === 0) return 0;
  const direct = space.range.reduce((volume, range) => volume * range, share);
  const byLogarithms = Math.exp(space.range.reduce((sum, range) => sum + Math.log(range), Math.log(share)));
  if (!(byLogarithms > 1e-300 && byLogarithms < Infinity)) return undefined;
  // The direct product keeps more digits, unless it left the range of a double on the way.
  return Math.abs(direct / byLogarithms - 1) < 1e-9 ? direct : byLogarithms;
}

export function exactShare(space: Space, { pool, explored }: Context, meter: Meter): number {
  let share = shareOutsideCones(space, pool, { lo: [...space.ideal], hi: [...space.nadir] }, meter);
  explored.forEach((box, index) => {
    let parts = [box];
    for (let earlier = 0; earlier < index; earlier++) {
      meter.spend(20 * space.k * parts.length);
      parts = parts.flatMap((part) => without(part, explored[earlier]));
      if (parts.length > 100_000) throw new OutOfWork();
    }
    for (const part of parts) share -= shareOutsideCones(space, pool, part, meter);
  });
  // An exhausted region leaves only the rounding of these subtractions.
  return share < 1e-14 ? 0 : share;
}

/** No vertex dominates another, so the cones above the vertices and the cones below them do not overlap. */
function shareOutsideCones(space: Space, pool: Pool, { lo, hi }: Box, meter: Meter): number {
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
function without(box: Box, other: Box): Box[] {
  if (box.lo.some((lo, axis) => lo >= other.hi[axis] || box.hi[axis] <= other.lo[axis])) return [box];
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

/** Plain Monte Carlo. Every iteration of a session draws the same points, so its curve is smooth. */
export function estimatedShare(space: Space, { pool, explored }: Context, seed: number): Required<RegionShare> {
  const affordable = Math.round(SAMPLING_WORK / (1 + pool.size + explored.length));
  const samples = Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, affordable));
  const random = randomFor(seed, "volume");
  const point = Array.from(space.ideal);
  let inside = 0;
  for (let sample = 0; sample < samples; sample++) {
    for (let axis = 0; axis < space.k; axis++) point[axis] = space.unscale(axis, random());
    if (!pool.cuts({ lo: point, hi: point }) && !liesInAny(point, point, explored)) inside++;
  }
  // Two more points on either side (Agresti and Coull 1998) keep the error from vanishing when all points agree.
  const adjusted = (inside + 2) / (samples + 4);
  return { share: inside / samples, error: Math.sqrt((adjusted * (1 - adjusted)) / (samples + 4)) };
}
