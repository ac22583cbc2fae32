import type { Exchange } from "./habits.js";

/** Twins are simulated people who meet the same method on the same problem as the real ones. */

export const TWIN_MODELS = ["smooth-front", "potential-region", "trade-off", "gradient-step", "satisficing"] as const;
/** Of a steady and of a typical person. */
export const TWIN_NOISES = [0.15, 0.6] as const;
/** For each model and level of noise. */
export const TWINS_EACH = 20;
export const TWIN_COUNT = TWIN_MODELS.length * TWIN_NOISES.length * TWINS_EACH;

export interface Twin {
  model: string;
  noise: number;
  /** Among those of its model and noise, from 0. */
  index: number;
  weights: number[];
  iterations: Exchange[];
}

/** Evenly spread over the items, for the indices from 0 to `count` − 1. */
export function spreadOver<Item>(items: readonly Item[], index: number, count: number): Item {
  return items[Math.floor(((index + 0.5) * items.length) / count)];
}

/** The twins, each stopped early, so that their runs are as long as the people's. A run's start does not depend on its end. */
export function asLongAs<Played extends Twin>(lengths: readonly number[], twins: readonly Played[]): Played[] {
  const sorted = lengths.toSorted((a, b) => a - b);
  return twins.map((twin) => ({
    ...twin,
    iterations: twin.iterations.slice(0, spreadOver(sorted, twin.index, TWINS_EACH)),
  }));
}
