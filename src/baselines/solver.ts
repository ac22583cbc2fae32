import { LRUCache } from "lru-cache";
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
const kept = new LRUCache<string, Solver>({ maxSize: 13e6 });

/** This thread's solver for a key, made from `read` if it has none. */
export function keptSolver(key: string, read: () => Source): Solver {
  const known = kept.get(key);
  if (known) return known;
  const source = read();
  const solver = solverFor(source);
  // In numbers. A solver takes about 2,000, and each row about ten more than it holds.
  const size = 2000 + ("front" in source ? source.front.paretoFront.length * (source.front.ideal.length + 10) : 0);
  kept.set(key, solver, { size });
  return solver;
}
