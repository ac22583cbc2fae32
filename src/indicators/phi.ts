import type { Random } from "../adm/random.js";
import { NOISE } from "../statistics/paired.js";
import { coveredVolume, type Measured, product } from "./covered.js";

const BOUND = 1.1;

/**
 * The preference-based hypervolume indicator of Aghaei Pour, Bandaru, Afsar, Emmerich and Miettinen, on scaled
 * objectives. Below 1 it is the share of what the aspiration dominates that the rows dominate too; above 1, some row
 * dominates the aspiration. Undefined where the aspiration is not inside the bound.
 */
export function phi(
  rows: readonly number[][],
  aspiration: readonly number[],
  random: Random,
  bound: readonly number[] = aspiration.map(() => BOUND),
): Measured | undefined {
  if (aspiration.some((level, axis) => level >= bound[axis])) return undefined;
  const asked = product(aspiration.map((level, axis) => bound[axis] - level));
  const better = rows.filter((row) => row.every((level, axis) => level <= aspiration[axis] + NOISE));
  if (better.length === 0) {
    // The overlap itself, since the paper's difference of three volumes would lose every digit of an estimate.
    const clipped = rows.map((row) => row.map((level, axis) => Math.max(level, aspiration[axis])));
    const { value, isEstimate } = coveredVolume(clipped, bound, random);
    return { value: Math.min(1, value / asked), isEstimate };
  }
  const ofBetter = coveredVolume(better, bound, random);
  const ofAll = better.length === rows.length ? ofBetter : coveredVolume(rows, bound, random);
  return {
    value: 1 + (ofBetter.value - asked) / Math.max(ofAll.value, ofBetter.value),
    isEstimate: ofBetter.isEstimate || ofAll.isEstimate,
  };
}
