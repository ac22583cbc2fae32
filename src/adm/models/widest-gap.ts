import { compareLexicographically, ROUNDING } from "../space.js";
import { Witnesses } from "./witnesses.js";

/**
 * The two neighbours that lie furthest apart, the earliest pair among equals. Two points are neighbours when their
 * minimum on each axis dominates no third point, a witness. `rows` has k scaled coordinates for each point.
 */
export function widestGap(
  rows: Float64Array,
  k: number,
  isSkipped: (a: number, b: number) => boolean,
  budget: number,
): { pair?: [number, number]; truncated: boolean } {
  const size = rows.length / k;
  // Each point is paired with those before it on the first axis, back to its floor there.
  const order = Array.from({ length: size }, (_, point) => point).sort((a, b) => rows[a * k] - rows[b * k]);
  const points = rows.map((_, at) => rows[order[Math.floor(at / k)] * k + (at % k)]);
  const witnesses = new Witnesses(points, k);
  const floors = new Float64Array(points.length);
  const candidates = new Int32Array(size);
  let pair: [number, number] | undefined;
  let widest = -Infinity;
  for (let a = 0; a < size; a++) {
    if (witnesses.work > budget) return { pair, truncated: true };
    floors.set(witnesses.floorsOf(a), a * k);
    let count = 0;
    for (let b = a - 1; b >= 0 && points[b * k] >= floors[a * k]; b--) candidates[count++] = b;
    witnesses.work += 3 * count;
    for (const b of candidates.subarray(0, keepAboveFloors(candidates, count, a, points, floors, k))) {
      const gap = Math.sqrt(squaredGap(points, k, a, b));
      if (gap < widest - ROUNDING || witnesses.hasSampled(a, b) || witnesses.hasAny(a, b)) continue;
      const own: [number, number] = [Math.min(order[a], order[b]), Math.max(order[a], order[b])];
      const losesTie = pair && gap <= widest + ROUNDING && compareLexicographically(own, pair) > 0;
      if (losesTie || isSkipped(...own)) continue;
      widest = gap;
      pair = own;
    }
  }
  return { pair, truncated: false };
}

/** Keeps the candidates that are above the floors of `a`, and have `a` above theirs. Returns how many there are. */
function keepAboveFloors(
  candidates: Int32Array,
  count: number,
  a: number,
  points: Float64Array,
  floors: Float64Array,
  k: number,
): number {
  let left = count;
  for (let axis = 1; axis < k; axis++) {
    const level = points[a * k + axis];
    const floor = floors[a * k + axis];
    let kept = 0;
    for (let place = 0; place < left; place++) {
      const b = candidates[place];
      candidates[kept] = b;
      kept += +(points[b * k + axis] >= floor) & +(level >= floors[b * k + axis]); // without a branch
    }
    left = kept;
  }
  return left;
}

function squaredGap(points: Float64Array, k: number, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < k; axis++) {
    const gap = points[a * k + axis] - points[b * k + axis];
    sum += gap * gap;
  }
  return sum;
}
