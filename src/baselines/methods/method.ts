import type { Form } from "../../adm/models/model.js";
import type { Preference } from "../../api/sessions.js";
import type { Found, Problem, Scales, Subproblem } from "../../problems/problem.js";

export interface Method {
  /** The form of preference that it needs beyond the aspiration. */
  needs?: Form;
  derive(preference: Preference, problem: Problem, scales: Scales): Found[];
}

/** For a subproblem with no bounds, which always has a solution. */
export function solveFreely(problem: Problem, subproblem: Omit<Subproblem, "bounds">): Found {
  const found = problem.solve(subproblem);
  if (!found)
    throw new Error(`${problem.definition.name} has no solution for the reference point ${subproblem.reference}.`);
  return found;
}

export function lacking(method: string, form: Form): Error {
  return new Error(`${method} needs the preference's ${form}, which this decision maker did not give.`);
}
