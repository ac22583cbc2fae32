import { riverFunctions } from "../river-pollution.js";
import { carSideImpact } from "./car-side-impact.js";
import { crashworthiness } from "./crashworthiness.js";
import { convexDtlz2, dtlz1, dtlz2, dtlz3, dtlz4, dtlz5, dtlz6, dtlz7, invertedDtlz1, invertedDtlz2 } from "./dtlz.js";
import type { Functions } from "./functions.js";
import { water } from "./water.js";
import { wfg4, wfg5, wfg6, wfg7, wfg8, wfg9 } from "./wfg.js";
import { zdt1, zdt2, zdt3, zdt4, zdt6 } from "./zdt.js";

const FUNCTIONS = new Map<string, Functions | ((k: number) => Functions)>(
  Object.entries({
    zdt1,
    zdt2,
    zdt3,
    zdt4,
    zdt6,
    dtlz1,
    dtlz2,
    dtlz3,
    dtlz4,
    dtlz5,
    dtlz6,
    dtlz7,
    "inverted-dtlz1": invertedDtlz1,
    "inverted-dtlz2": invertedDtlz2,
    "convex-dtlz2": convexDtlz2,
    wfg4,
    wfg5,
    wfg6,
    wfg7,
    wfg8,
    wfg9,
    "river-pollution": riverFunctions,
    crashworthiness,
    "car-side-impact": carSideImpact,
    water,
  }),
);

/** The built-in problems whose variables can be evaluated. */
export const EVALUABLE_NAMES = [...FUNCTIONS.keys()];

/** A problem whose number of objectives is fixed ignores `objectiveCount`. */
export function functionsOf(name: string, objectiveCount = 3): Functions | undefined {
  const entry = FUNCTIONS.get(name);
  return typeof entry === "function" ? entry(objectiveCount) : entry;
}
