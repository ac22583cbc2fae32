import { randomFor } from "../../adm/random.js";
import type { Method } from "./method.js";

const POINTS_AN_ITERATION = 5;

/** A control that never listens: it shows random points of the front. */
export const deaf: Method = {
  derive({ iteration }, problem, _scales, { most, seed } = { most: Infinity, seed: 1 }) {
    const random = randomFor(seed, "seeds", -iteration);
    // One point from each sample, since the points of a larger sample are not independent.
    return Array.from({ length: Math.min(most, POINTS_AN_ITERATION) }, () => ({
      point: problem.sample(1, Math.floor(2 ** 31 * random()))[0],
    }));
  },
};
