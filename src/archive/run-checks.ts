import type { DecisionMaker } from "../adm/decision-maker.js";
import type { Notice, Preference, Solution } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { sum } from "../lists.js";
import { checkLength } from "../run/settings.js";
import type { Setup } from "../run/state.js";
import type { Restarts } from "../store/studies.js";
import { quoted } from "../text/words.js";
import { checkTime, damaged, type Fields } from "./format.js";

/** What the schemas cannot say. Whatever is stored as it was recorded must be fit for every reader of the database. */

export function checkRun(run: Fields<"run">, { stop }: Settings): void {
  const { status, stopReason, failure, preference, completedIterations } = run;
  checkTime(run.createdAt);
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(run.id)) throw damaged("id must be a UUID.");
  const isActive = status === "active";
  if (isActive === (preference === undefined) || isActive !== (stopReason === undefined))
    throw damaged("An active run has a preference, and any other a stopReason in its place.");
  if ((status === "failed") !== (failure !== undefined) || (status === "failed" && stopReason !== "client"))
    throw damaged('A failed run has a failure and the stopReason "client", and no other has a failure.');
  if (completedIterations + Number(isActive) > stop.maxIterations)
    throw damaged(`The run goes beyond stop.maxIterations, ${stop.maxIterations}.`);
}

/** `sent` has the number of rows in each iteration before it. */
export function checkPreference(preference: Preference, sent: number[], k: number): void {
  if (preference.iteration !== sent.length + 1) throw damaged(`preference.iteration must be ${sent.length + 1}.`);
  for (const field of ["aspiration", "reservation", "weights", "classification", "ranges"] as const)
    checkLength(`preference/${field}`, preference[field], k);
  checkSolution("preference.current", preference.current, sent, k);
  if (preference.classification && !preference.current) throw damaged("A classification needs a current solution.");
  if (preference.preferredSolutions && preference.preferredSolutions.length > sum(sent))
    throw damaged("preference.preferredSolutions has more rows than had been sent.");
}

export function checkSolution(field: string, solution: Solution | undefined, sent: number[], k: number): void {
  if (!solution) return;
  checkLength(`${field}.objectives`, solution.objectives, k);
  if (!(solution.index >= 0 && solution.index < sent[solution.iteration - 1]))
    throw damaged(
      `${field} is said to be index ${solution.index} of iteration ${solution.iteration}, which had not been sent.`,
    );
  if (solution.variables || solution.attributes)
    throw damaged(`${field} has variables or attributes, which belong to its iteration.`);
}

export function checkFigures(
  { space, truth }: DecisionMaker,
  { optimumScore }: Setup,
  { score, explored }: Fields<"iteration">,
  rows: number,
): void {
  if ((score === undefined) !== (rows === 0))
    throw damaged("An iteration has a score if, and only if, it has solutions.");
  if (score !== undefined && !Number.isFinite(truth.value(score) + (truth.relative(score, optimumScore) ?? 0)))
    throw damaged("score is so large that its value overflows.");
  if (!explored) return;
  for (const corner of ["best", "worst"] as const) checkLength(`explored/${corner}`, explored[corner], space.k);
  const [lo, hi] = [space.flip(explored.best), space.flip(explored.worst)];
  if (!lo.every((level, axis) => space.ideal[axis] <= level && level <= hi[axis] && hi[axis] <= space.nadir[axis]))
    throw damaged("explored must be a box between the ideal and the nadir.");
}

export function checkAnswer({ kind, points = [], preferred, ranks, aspiration }: Fields<"query">, k: number): void {
  checkLength("aspiration", aspiration, k);
  const fits =
    (kind === "aspiration" ? aspiration && !preferred : !aspiration && preferred?.every((at) => at < points.length)) &&
    (kind === "ranking" ? ranks?.length === points.length : !ranks) &&
    !ranks?.some((rank) => rank < 1 || rank > points.length);
  if (!fits) throw damaged(`The answer does not fit a query of the kind ${quoted(kind)} with these points.`);
}

export function checkRestarts(restarts: Restarts[]): void {
  if (new Set(restarts.map(({ method }) => method)).size < restarts.length)
    throw damaged("restarts names a method twice.");
}

export function checkWarnings(warnings: Notice[]): void {
  const odd = warnings.find(({ code }) => !/^[a-z\d-]+$/.test(code));
  if (odd) throw damaged(`${quoted(odd.code)} is not the code of a warning.`);
}
