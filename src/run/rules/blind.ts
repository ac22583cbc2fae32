import type { Answers, BenchmarkProblem } from "../../api/benchmarks.js";
import { invalid, overLimit, Refusal } from "../../api/refusal.js";
import type { RunPreference } from "../../api/runs.js";
import type { Notice } from "../../api/sessions.js";
import { counted, grouped } from "../../text/words.js";
import { NOTHING_INSIDE } from "../nothing-inside.js";
import { personOf } from "../person.js";
import { TRUNCATED } from "../preference.js";
import type { QueryContent } from "../query.js";
import { minimised } from "../rows.js";
import type { Progress } from "../state.js";
import type { BlindView } from "./rules.js";

/** What the exact and the black-box rules share: how much the person looks at, and how little the method sees. */

export interface BlindTerms {
  problem: BenchmarkProblem;
  answers: Answers;
  maxSolutions: number;
  /** For the method's own draws. */
  seed: number;
  inTrial?: true;
}

/** Why a minimised point cannot be shown, as the end of a sentence; undefined if it can. */
export type PointCheck = (point: number[]) => { complaint: string; code: string } | undefined;

/** A point this many ranges from the ideal is refused. Further out, an overflow could give the value function away. */
export const FARTHEST = 1e6;

export const TOO_FAR = {
  complaint: `is more than ${grouped(FARTHEST)} ranges from the ideal. Leave it out.`,
  code: "limit-exceeded",
};

/** The warnings that follow from what the decision maker knows. Those about the request alone give nothing away. */
export const HIDDEN_WARNINGS = ["beyond-optimum", TRUNCATED.code, NOTHING_INSIDE.code];

/** Refuses the rows of a request's `field`, unless they pass `check` and fit beside the open query's points. */
export function checkPoints(
  state: Progress,
  terms: BlindTerms,
  field: "solutions" | "variables" | "points",
  flat: Float64Array,
  check: PointCheck,
): void {
  const person = personOf(state.settings);
  const { space } = person;
  checkRowCount(terms, field, flat.length / space.k);
  const isSame = (a: number[], b: number[]): boolean =>
    a.every((level, axis) => Math.abs(level - b[axis]) <= space.tolerance * space.range[axis]);
  const seen = state.openQuery ? minimised(person, state.openQuery.points) : [];
  for (const [index, point] of minimised(person, flat).entries()) {
    const refuse = (complaint: string, code?: string): Refusal =>
      invalid(`/${field}/${index}`, `${field}, row ${index + 1} ${complaint}`, code);
    const fault = point.some((level, axis) => space.scale(axis, level) > FARTHEST) ? TOO_FAR : check(point);
    if (fault) throw refuse(fault.complaint, fault.code);
    const isRepeat = seen.some((other) => isSame(point, other));
    if (isRepeat && field === "points") throw refuse("repeats an earlier one. A query's points must differ.");
    if (!isRepeat && seen.push(point) > terms.maxSolutions)
      throw refuse(`is one too many beside the points of this iteration's query. ${limitOf(terms)}`, "limit-exceeded");
  }
}

export function checkRowCount(terms: BlindTerms, field: string, rows: number): void {
  if (rows > terms.maxSolutions)
    throw overLimit(`/${field}`, `${field} has ${counted(rows, "row")}. ${limitOf(terms)}`);
}

function limitOf({ maxSolutions }: BlindTerms): string {
  return `The person looks at no more than ${maxSolutions} points in an iteration.`;
}

export function checkBlindQuery(state: Progress, terms: BlindTerms, content: QueryContent, check: PointCheck): void {
  if (terms.answers !== "comparisons") {
    const [method, declare] = terms.inTrial ? ["method", "give the method"] : ["entry", "make an entry with"];
    const advice = `To ask for choices and rankings instead, ${declare} "answers": "comparisons".`;
    throw new Refusal(409, "queries-closed", `This ${method} takes aspirations, and so no queries. ${advice}`);
  }
  if (content.kind === "aspiration")
    throw new Refusal(
      409,
      "queries-closed",
      `In a ${terms.inTrial ? "trial" : "benchmark"} the person answers only a choice or a ranking.`,
    );
  if (state.openQuery)
    throw new Refusal(409, "queries-spent", "The person answers one query in an iteration. Send its solutions next.");
  checkPoints(state, terms, "points", content.points, check);
}

/** Each field is named here, so that a new one of a session stays hidden. */
export function blindView(
  state: Progress,
  { problem, answers, maxSolutions, seed }: BlindTerms,
  warnings: Notice[],
): BlindView {
  const { name, objectives, ideal, nadir } = problem;
  const { status, stopReason, failure, preference } = state.standing;
  return {
    status,
    stopReason,
    failure,
    seed,
    problem: { name, objectives, ideal, nadir },
    answers,
    maxIterations: state.settings.stop.maxIterations,
    maxSolutions,
    completedIterations: state.completed,
    completedQueries: state.queries,
    preference: preference && blindPreference(preference, answers),
    warnings: warnings.filter(({ code }) => !HIDDEN_WARNINGS.includes(code)),
  };
}

/** What a person would reveal of a preference. Each field is named here, so that a new one stays hidden. */
export function blindPreference(preference: RunPreference, answers: Answers): RunPreference {
  const { iteration, aspiration, reservation, weights, classification, current } = preference;
  if (answers === "comparisons") return { iteration };
  return {
    iteration,
    aspiration,
    reservation,
    weights,
    current: current && {
      objectives: current.objectives,
      iteration: current.iteration,
      index: current.index,
      variables: current.variables,
      attributes: current.attributes,
    },
    classification,
  };
}
