import type { Random } from "../adm/random.js";
import { NOISE } from "../statistics/paired.js";
import { coveredVolume, type Measured } from "./covered.js";

/** How far desirability can rise above 1, and fall below 0. */
const MARGIN = 0.2;
/** Stands for the distance from an aspiration to a reservation that equals it. */
const LEAST_WIDTH = 0.01;

/** The greatest side of a box in D-PHI's hypervolume. */
export const D_PHI_SIDE = 1 + 2 * MARGIN;

/** 1 at the aspiration and 0 at the reservation: a line between them, and a hyperbola beyond each. */
function desirability(level: number, aspiration: number, reservation: number): number {
  const width = reservation > aspiration + NOISE ? reservation - aspiration : LEAST_WIDTH;
  const beyond = (distance: number): number => MARGIN - MARGIN ** 2 / (MARGIN + distance / width);
  // Where the reservation is the aspiration, desirability jumps there, and a rounding must not decide the side.
  if (level <= aspiration + NOISE) return 1 + beyond(Math.max(0, aspiration - level));
  return level <= reservation ? (reservation - level) / width : -beyond(level - reservation);
}

/**
 * D-PHI of Liang, Shavazipour, Saini and Emmerich (2026), with DESDEO 2.9's default parameters: the hypervolume of the
 * minimised rows' desirabilities, from their lower limit. No rows give 0.
 */
export function dPhi(
  rows: readonly number[][],
  aspiration: readonly number[],
  reservation: readonly number[],
  random: Random,
): Measured {
  const losses = rows.map((row) => row.map((level, axis) => -desirability(level, aspiration[axis], reservation[axis])));
  return coveredVolume(
    losses,
    aspiration.map(() => MARGIN),
    random,
  );
}
