import type { Vector } from "../adm/space.js";
import type { Valuation } from "../adm/values/valuation.js";
import { sum } from "../lists.js";
import { differenceBeyondNoise, NOISE } from "../statistics/paired.js";

/**
 * The two ends of regret's scale for one person, as scores u. A score is what `Valuation.score` gives: the true value, or
 * its logarithm for `cobb-douglas` and `ces`.
 */
export interface RegretScale {
  optimum: number;
  /** Over the points that stand for the front. */
  median: number;
}

/** The regret while nothing has been shown, and the most that it can be. */
const WORST_REGRET = 100;

/** Four targets to a decade, from 0.316 to 0.001. */
export const TARGETS: readonly number[] = Array.from({ length: 11 }, (_, index) => 10 ** (-0.5 - index / 4));

/** The median score of minimised points. */
export function medianScore(truth: Valuation, points: readonly Vector[]): number {
  const scores = Float64Array.from(points, (point) => truth.score(point)).sort();
  return (scores[(scores.length - 1) >> 1] + scores[scores.length >> 1]) / 2;
}

/** 0 at the optimum, and 1 at a typical point of the front. Where those two are equal, all else has the worst regret. */
export function regretOf(score: number, { optimum, median }: RegretScale): number {
  if (score >= optimum) return 0;
  const regret = optimum > median ? Math.min((optimum - score) / (optimum - median), WORST_REGRET) : WORST_REGRET;
  // On a front with next to no spread, even a rounding would cost targets.
  const isRounding = Number.isFinite(score) && differenceBeyondNoise(optimum, score) === 0;
  return isRounding && targetsReached(regret) < TARGETS.length ? 0 : regret;
}

/**
 * The regret after each of `iterations`. `scores` has the best score of each completed iteration, or undefined for one
 * that showed nothing. A run that ended early keeps its last regret.
 */
export function regretsOf(scores: readonly (number | undefined)[], scale: RegretScale, iterations: number): number[] {
  let best = -Infinity;
  return Array.from({ length: iterations }, (_, index) => {
    best = Math.max(best, scores[index] ?? -Infinity);
    return regretOf(best, scale);
  });
}

/** How many of the targets a regret has reached, to within rounding. */
export function targetsReached(regret: number): number {
  let reached = 0;
  while (reached < TARGETS.length && regret <= TARGETS[reached] * (1 + NOISE)) reached++;
  return reached;
}

/**
 * A run's score, from 0 to 1: the share of the pairs of an iteration and a target in which the target was reached. Its
 * mean is the area under COCO's distribution of run times (Hansen and others 2021).
 */
export function targetScore(regrets: readonly number[]): number {
  return sum(regrets.map(targetsReached)) / (regrets.length * TARGETS.length);
}
