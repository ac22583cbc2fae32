import { LRUCache } from "lru-cache";
import type { Preference } from "../api/sessions.js";
import { builtInProblem } from "../problems/catalogue.js";
import { frontProblem } from "../problems/front-problem.js";
import { type ProblemSpace, Scales, type Solvable } from "../problems/problem.js";
import { unflatten } from "../run/rows.js";
import { dropped } from "../work/work.js";
import { METHODS } from "./methods/catalogue.js";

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

export type Solver = (step: SolverStep) => SolutionRow[];

export function solverFor(problem: Solvable): Solver {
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

/** Studies and trials take turns, and indexing a large table takes a second. This is room for four of 100,000 rows and 20 objectives. */
const kept = new LRUCache<string, Solvable>({ maxSize: 13e6 });

/** A built-in problem by its name, or else a table by its digest. */
type ProblemKey = ProblemSpace & { problem?: string; paretoFrontDigest?: string };

/** `readRows` gives a table row after row, if this thread has not indexed it yet; or nothing, if its owner has gone. */
export function keptProblem(key: ProblemKey, readRows: () => Float64Array | undefined): Solvable {
  const { problem, paretoFrontDigest, objectives, ideal, nadir } = key;
  if (problem !== undefined) return builtInProblem(problem, ideal.length) as Solvable;
  const identity = JSON.stringify([paretoFrontDigest, ideal, nadir]);
  const known = kept.get(identity);
  if (known) return known;
  const rows = readRows();
  if (!rows) throw dropped();
  const paretoFront = unflatten(rows, ideal.length);
  const indexed = frontProblem({ objectives, ideal, nadir, paretoFront });
  // In numbers. A problem takes about 2,000, and each row about ten more than it holds.
  kept.set(identity, indexed, { size: 2000 + paretoFront.length * (ideal.length + 10) });
  return indexed;
}
