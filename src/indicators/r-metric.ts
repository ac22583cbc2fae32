import type { Random } from "../adm/random.js";
import { average } from "../lists.js";
import { NOISE } from "../statistics/paired.js";
import { coveredVolume } from "./covered.js";

/** Half the side of the cube that is kept round a pivot. */
const RADIUS = 0.1;
/** The most distances that R-IGD may take before it samples the front. */
const DISTANCES = 2_000_000;

export interface RMetric {
  /** Undefined for no rows. */
  rIgd?: number;
  rHv: number;
  isEstimate: boolean;
}

/**
 * The R-metric of Li, Deb and Yao (2018), on scaled objectives, with the worst point at the aspiration plus 2. It has
 * no step that removes rows dominated by rivals, since each run has its own aspirations. `front` must not be empty.
 * `radius` is for the rows alone, as in pymoo.
 */
export function rMetric(
  rows: readonly number[][],
  aspiration: readonly number[],
  front: readonly number[][],
  random: Random,
  radius = RADIUS,
): RMetric {
  if (rows.length === 0) return { rHv: 0, isEstimate: false };
  const { pivot, shortfall, kept } = aroundPivot(rows, aspiration, radius);
  const moved = kept.map((row) => row.map((level, axis) => level - pivot[axis] + aspiration[axis] + shortfall));
  const volume = coveredVolume(
    moved,
    aspiration.map((level) => level + 2),
    random,
  );

  const near = aroundPivot(front, aspiration, RADIUS).kept;
  const affordable = Math.ceil(DISTANCES / moved.length);
  const targets =
    near.length <= affordable
      ? near
      : Array.from({ length: affordable }, () => near[Math.floor(random() * near.length)]);
  const rIgd = average(targets.map((target) => distanceToNearest(target, moved)));
  return { rIgd, rHv: volume.value, isEstimate: volume.isEstimate || targets !== near };
}

/**
 * The row that falls least short of the aspiration on its worst objective, and the rows near it. Rounding decides neither
 * between equal rows, of which the first is taken, nor for a row at the radius, which is left out.
 */
function aroundPivot(
  rows: readonly number[][],
  aspiration: readonly number[],
  radius: number,
): { pivot: number[]; shortfall: number; kept: number[][] } {
  const k = aspiration.length;
  let pivot = rows[0];
  let shortfall = Infinity;
  for (const row of rows) {
    let worst = -Infinity;
    for (let axis = 0; axis < k && worst < shortfall; axis++) worst = Math.max(worst, row[axis] - aspiration[axis]);
    if (worst >= shortfall - NOISE) continue;
    pivot = row;
    shortfall = worst;
  }
  const kept = rows.filter((row) => {
    let axis = 0;
    while (axis < k && Math.abs(row[axis] - pivot[axis]) < radius - NOISE) axis++;
    return axis === k;
  });
  return { pivot, shortfall, kept };
}

function distanceToNearest(point: number[], rows: number[][]): number {
  let least = Infinity;
  for (const row of rows) {
    let squares = 0;
    for (let axis = 0; axis < point.length; axis++) squares += (row[axis] - point[axis]) ** 2;
    least = Math.min(least, squares);
  }
  return Math.sqrt(least);
}
