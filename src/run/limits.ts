import { LIMITS } from "../api/limits.js";
import { overLimit, Refusal } from "../api/refusal.js";
import type { Settings } from "../api/settings.js";
import { counted, grouped } from "../text/words.js";
import type { Progress, QueryRecord, RunSettings } from "./state.js";

/** What a run lets a method show to the person. */

export function checkIteration({ settings, solutionsSent }: Progress, rows: number, evaluations = 0): void {
  checkRowCount(settings, "solutions", rows);
  checkRoom("solutions", solutionsSent, rows);
  const { maxEvaluations = Infinity } = settings;
  if (evaluations <= maxEvaluations) return;
  const size = `evaluations is ${evaluations}, and this session's maxEvaluations is ${grouped(maxEvaluations)} an iteration`;
  throw overLimit("/evaluations", `${size}. Stop the solver sooner, and send this iteration's own count, not a total.`);
}

function checkRowCount({ maxSolutions }: RunSettings, field: "solutions" | "points", rows: number): void {
  if (rows <= (maxSolutions ?? Infinity)) return;
  const size = `${field} has ${counted(rows, "row")}, and this session's maxSolutions is ${grouped(maxSolutions ?? 0)}`;
  throw overLimit(`/${field}`, `${size}. Send only those that a person would be shown.`);
}

export function checkQuery(
  { settings, queries, pointsAsked }: Progress,
  kind: QueryRecord["kind"],
  points: number,
): void {
  const most = settings.maxQueries ?? LIMITS.queries;
  if (queries >= most) {
    const limit = settings.maxQueries === undefined ? "the limit of any session" : "its maxQueries";
    const spent = `The session has answered ${counted(most, "query")}, which is ${limit}.`;
    throw new Refusal(409, "queries-spent", `${spent} It still takes iterations, so send the method's recommendation.`);
  }
  if (kind !== "aspiration") checkRowCount(settings, "points", points);
  checkRoom("points", pointsAsked, points);
}

export function checkBatch(size: number, left: number): void {
  if (size > left) throw overBudget(size, `this iteration has ${counted(left, "evaluation")} left`);
}

export function overBudget(size: number, limit: string): Refusal {
  const fact = `The batch has ${grouped(size)} points, but ${limit}. Nothing was counted.`;
  return new Refusal(409, "evaluations-spent", `${fact} Send fewer, or send the iteration.`);
}

export function checkRankings({ maxQueries }: Settings): void {
  if (maxQueries === undefined) return;
  const advice = 'Ask a query of the kind "ranking", which is counted.';
  throw new Refusal(409, "rankings-closed", `This session has maxQueries, so it gives no free rankings. ${advice}`);
}

/** What is kept of one run is bounded. */
function checkRoom(field: "solutions" | "points", taken: number, rows: number): void {
  const most = field === "solutions" ? LIMITS.solutionsPerSession : LIMITS.pointsPerSession;
  if (rows <= most - taken) return;
  const limit = `The limit is ${grouped(most)} ${field} a session, so this one takes only ${grouped(most - taken)} more`;
  throw overLimit(`/${field}`, `${limit}. Send fewer, or finish it.`);
}
