import type { Random } from "../adm/random.js";
import { hypervolume, WorkLimitReached, WorkMeter } from "../adm/volume/hypervolume.js";
import { sum } from "../lists.js";

/** A figure, and whether it is an estimate. */
export interface Measured {
  value: number;
  isEstimate: boolean;
}

/** About 5 ms, and far more where the sweep makes it cheap for each row. Changing these changes which figures are exact. */
const EXACT_WORK = { upToThreeObjectives: 2_000_000_000, beyond: 1_000_000 };
const SAMPLING_WORK = 400_000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [1_000, 10_000];

export function product(sides: readonly number[]): number {
  return sides.reduce((volume, side) => volume * side, 1);
}

/** The volume that the rows dominate up to `bound`: exact where that is affordable, and otherwise estimated. */
export function coveredVolume(rows: readonly number[][], bound: readonly number[], random: Random): Measured {
  const corners = rows
    .map((row) => row.map((level, axis) => bound[axis] - level))
    .filter((sides) => sides.every((side) => side > 0));
  const meter = new WorkMeter(bound.length <= 3 ? EXACT_WORK.upToThreeObjectives : EXACT_WORK.beyond);
  try {
    return { value: hypervolume(corners, bound.length, meter), isEstimate: false };
  } catch (error) {
    if (error instanceof WorkLimitReached) return { value: estimatedUnion(corners, random), isEstimate: true };
    throw error;
  }
}

/**
 * Karp and Luby's (1983) estimate for a union of boxes: draw points from the boxes themselves, and count each as one
 * over the number of boxes that hold it. Points drawn from the whole space would miss them all with many objectives.
 */
export function estimatedUnion(corners: readonly number[][], random: Random): number {
  const volumes = corners.map(product);
  const total = sum(volumes);
  const samples = Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, Math.round(SAMPLING_WORK / corners.length)));
  const point = Float64Array.from(corners[0]);
  let [box, passed, weight] = [0, volumes[0], 0];
  for (let sample = 0; sample < samples; sample++) {
    const position = (total * (sample + random())) / samples;
    while (passed < position && box < corners.length - 1) passed += volumes[++box];
    for (let axis = 0; axis < point.length; axis++) point[axis] = random() * corners[box][axis];
    let holders = 0;
    for (const corner of corners) {
      let axis = 0;
      while (axis < point.length && point[axis] <= corner[axis]) axis++;
      if (axis === point.length) holders++;
    }
    weight += 1 / holders;
  }
  return volumes.reduce((least, volume) => Math.max(least, volume), (total * weight) / samples);
}
