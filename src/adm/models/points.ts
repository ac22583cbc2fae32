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
