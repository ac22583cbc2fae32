import { dtlz2 } from "./dtlz2.js";
import type { Problem } from "./problem.js";
import { riverPollution } from "./river-pollution.js";
import { threeWells } from "./three-wells.js";

/** Each takes a number of objectives, and ignores it if its own is fixed. */
const PROBLEMS = new Map<string, (k: number) => Problem>([
  ["three-wells", threeWells],
  ["river-pollution", riverPollution],
  ["dtlz2", dtlz2],
]);

export const PROBLEM_NAMES = [...PROBLEMS.keys()];

export function builtInProblem(name: string, objectiveCount = 3): Problem | undefined {
  return PROBLEMS.get(name)?.(objectiveCount);
}
