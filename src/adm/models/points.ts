import type { Pool } from "../pool.js";
import type { Random } from "../random.js";
import type { Space } from "../space.js";

/** The least share of a range between an aspiration and its reservation. */
const LEAST_GAP = 0.01;

/** Uniform between the ideal and the nadir. */
export function drawnPoint(space: Space, random: Random): number[] {
  return Array.from(space.ideal, (_, axis) => space.unscale(axis, random()));
}

/** For a model with no reservation of its own: the nadir, which rules nothing out, unless the aspiration is as bad. */
export function looseReservation({ nadir, range }: Space, aspiration: number[]): number[] {
  return aspiration.map((level, axis) => Math.max(nadir[axis], level + LEAST_GAP * range[axis]));
}

/** The pool's vertices, row after row, with the ideal at 0 and the nadir at 1. */
export function scaledVertices(space: Space, pool: Pool): Float64Array {
  const { k } = space;
  const scaled = new Float64Array(pool.size * k);
  for (let member = 0; member < pool.size; member++) {
    const vertex = pool.vertexOffset(member);
    for (let axis = 0; axis < k; axis++)
      scaled[member * k + axis] = scaledLevel(space, axis, pool.records[vertex + axis]);
  }
  return scaled;
}

/** Cut off far outside the box: a penalty value such as 1e300 must not overflow when it is squared. */
export function scaledLevel(space: Space, axis: number, level: number): number {
  return Math.max(-1e100, Math.min(space.scale(axis, level), 1e100));
}
