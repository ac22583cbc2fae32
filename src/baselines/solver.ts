import type { Preference } from "../api/sessions.js";
import type { Front } from "../input/table/table.js";
import { builtInProblem } from "../problems/catalogue.js";
import { frontProblem } from "../problems/front-problem.js";
import { Scales, type Solvable } from "../problems/problem.js";
import { METHODS } from "./methods/catalogue.js";

export type Source = { problem: string; objectiveCount: number } | { front: Front };

/** A solution, in the user's signs. */
export interface SolutionRow {
  objectives: number[];
  variables?: number[];
}

/** All that a method needs for one iteration, as plain data. */
export interface SolverStep {
  method: string;
  preference: Preference;
  most: number;
  seed: number;
  favourite?: SolutionRow;
}

export function problemOf(source: Source): Solvable {
  const problem =
    "front" in source ? frontProblem(source.front) : builtInProblem(source.problem, source.objectiveCount);
  if (!problem) throw new Error("There is no such built-in problem.");
  return problem;
}

export type Solver = (step: SolverStep) => SolutionRow[];

export function solverFor(source: Source): Solver {
  const problem = problemOf(source);
  const scales = new Scales(problem.definition);
  const { space } = scales;
  return ({ method: name, preference, most, seed, favourite: row }) => {
    const method = METHODS.get(name);
    if (!method) throw new Error(`There is no built-in method ${name}.`);
    const favourite = row && { point: space.flip(row.objectives), variables: row.variables };
    return method
      .derive(preference, problem, scales, { most, seed, favourite })
      .map(({ point, variables }) => ({ objectives: space.flip(point), variables }));
  };
}

/** Studies take turns, and indexing a large table takes a second. This is room for four of 100,000 rows and 20 objectives. */
const NUMBERS_KEPT = 13e6;
/** What a solver takes without a table, counted in numbers. */
const OVERHEAD = 2000;
/** The last used comes last. */
const kept = new Map<string, { solver: Solver; size: number }>();

/** This thread's solver for a key, made from `source` if it has none. */
export function keptSolver(key: string, source: () => Source): Solver {
  const entry = kept.get(key) ?? admit(source());
  kept.delete(key);
  kept.set(key, entry);
  return entry.solver;
}

function admit(source: Source): { solver: Solver; size: number } {
  // Each row costs about ten numbers more than it holds.
  const size = OVERHEAD + ("front" in source ? source.front.paretoFront.length * (source.front.ideal.length + 10) : 0);
  let total = [...kept.values()].reduce((sum, entry) => sum + entry.size, size);
  for (const [key, entry] of kept) {
    if (total <= NUMBERS_KEPT) break;
    kept.delete(key);
    total -= entry.size;
  }
  return { solver: solverFor(source), size };
}
