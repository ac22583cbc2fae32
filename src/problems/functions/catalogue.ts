import { riverFunctions } from "../river-pollution.js";
import { carSideImpact } from "./car-side-impact.js";
import { crashworthiness } from "./crashworthiness.js";
import { convexDtlz2, dtlz2, dtlz7 } from "./dtlz.js";
import type { Functions } from "./functions.js";
import { water } from "./water.js";
import { wfg4, wfg6, wfg9 } from "./wfg.js";
import { zdt1, zdt3 } from "./zdt.js";

const FUNCTIONS = new Map<string, Functions | ((k: number) => Functions)>(
  Object.entries({
    zdt1,
    zdt3,
    dtlz2,
    "convex-dtlz2": convexDtlz2,
    dtlz7,
    wfg4,
    wfg6,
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
