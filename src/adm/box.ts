import type { Vector } from "./space.js";

/** `lo` is the best corner and `hi` the worst. */
export interface Box {
  lo: number[];
  hi: number[];
}

/** Whether `corner` is strictly better than the vertex at `offset` on every axis. */
export function isBelow(corner: Vector, vertices: Float64Array, offset: number): boolean {
  for (let axis = 0; axis < corner.length; axis++) {
    if (corner[axis] >= vertices[offset + axis]) return false;
  }
  return true;
}

/** Whether `corner` is strictly worse than the vertex at `offset` on every axis. */
export function isAbove(corner: Vector, vertices: Float64Array, offset: number): boolean {
  for (let axis = 0; axis < corner.length; axis++) {
    if (corner[axis] <= vertices[offset + axis]) return false;
  }
  return true;
}

/** Whether the box from `lo` to `hi` lies wholly inside one of `boxes`. */
export function liesInAny(lo: Vector, hi: Vector, boxes: readonly Box[]): boolean {
  for (const box of boxes) {
    let axis = 0;
    while (axis < lo.length && box.lo[axis] <= lo[axis] && hi[axis] <= box.hi[axis]) axis++;
    if (axis === lo.length) return true;
  }
  return false;
}

/** One coordinate of the point that stands for a box. */
export function pointBetween(lo: number, hi: number, optimism: number): number {
  return optimism * lo + (1 - optimism) * hi;
}
