import type { Preference } from "../api/sessions.js";
import type { Front } from "../input/table/table.js";
import { builtInProblem } from "../problems/catalogue.js";
import { frontProblem } from "../problems/front.js";
import { type Problem, Scales } from "../problems/problem.js";
import { METHODS } from "./methods/catalogue.js";

export type Source = { problem: string; objectiveCount: number } | { front: Front };

/** A solution, in the user's signs. */
export interface Row {
  objectives: number[];
  variables?: number[];
}

/** All that a method needs for one iteration, as plain data. */
export interface Step {
  method: string;
  preference: Preference;
  most: number;
  seed: number;
  favourite?: Row;
}

export function problemOf(source: Source): Problem {
  const problem =
    "front" in source ? frontProblem(source.front) : builtInProblem(source.problem, source.objectiveCount);
  if (!problem) throw new Error("There is no such built-in problem.");
  return problem;
}

export type Solver = (step: Step) => Row[];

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

/** A table and its index can take a hundred megabytes, so a thread keeps only the last few. */
const KEPT = 3;
const solvers = new Map<string, Solver>();

/** This thread's solver for a key, made from `source` if it has none. */
export function keptSolver(key: string, source: () => Source): Solver {
  const solver = solvers.get(key) ?? solverFor(source());
  solvers.delete(key);
  solvers.set(key, solver);
  if (solvers.size > KEPT) solvers.delete([...solvers.keys()][0]);
  return solver;
}
