import type { PreferenceForm } from "../../adm/models/model.js";
import type { RunPreference } from "../../api/runs.js";
import type { Scales, Solvable, SolvedPoint, Subproblem } from "../../problems/problem.js";

/** What a method knows of its run, beyond the preference. */
export interface Situation {
  /** The most solutions that it may show. */
  most: number;
  seed: number;
  /** For a method that compares: what the decision maker chose last. */
  favourite?: SolvedPoint;
}

export interface Method {
  /** The form of preference that it needs beyond the aspiration. */
  needs?: PreferenceForm;
  /** Whether its solutions go into a `choice` query, so that, outside a benchmark, only the chosen one is sent. */
  compares?: boolean;
  /** It gets no more of the preference than a benchmark reveals. */
  derive(preference: RunPreference, problem: Solvable, scales: Scales, situation?: Situation): SolvedPoint[];
}

/** The first `most` solutions that differ by more than a solver's error. It takes no more than it needs. */
export function firstDistinct(
  solutions: Iterable<SolvedPoint>,
  most: number,
  { space }: Scales,
  tolerance = 1e-7,
): SolvedPoint[] {
  const kept: SolvedPoint[] = [];
  for (const found of solutions) {
    const isSame = ({ point }: SolvedPoint): boolean =>
      point.every((level, axis) => Math.abs(level - found.point[axis]) <= tolerance * space.range[axis]);
    if (!kept.some(isSame) && kept.push(found) === most) break;
  }
  return kept;
}

/** All the solutions, which come most important first; or, if that is too many, the first that differ. */
export function withinLimit(solutions: SolvedPoint[], scales: Scales, situation: Situation | undefined): SolvedPoint[] {
  return situation && solutions.length > situation.most ? firstDistinct(solutions, situation.most, scales) : solutions;
}

/** For a subproblem with no bounds, which always has a solution. */
export function solveFreely(problem: Solvable, subproblem: Omit<Subproblem, "bounds">): SolvedPoint {
  const found = problem.solve(subproblem);
  if (!found)
    throw new Error(`${problem.definition.name} has no solution for the reference point ${subproblem.reference}.`);
  return found;
}

/** The weight that scales an objective by a gap, which counts as no less than that between the ideal and the utopian point. */
export function inverseOf(gap: number, axis: number, { space, utopian }: Scales): number {
  return 1 / Math.max(gap, space.ideal[axis] - utopian[axis]);
}

/** The aspiration, minimised. */
export function referenceOf({ aspiration }: RunPreference, { space }: Scales): number[] {
  if (!aspiration) throw new Error("This method needs aspirations, and the entry takes comparisons.");
  return space.flip(aspiration);
}

export function lacking(method: string, form: PreferenceForm): Error {
  return new Error(`${method} needs the preference's ${form}, which this decision maker did not give.`);
}
