import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { highest } from "../lists.js";
import { checkBatch, checkIteration, checkQuery } from "./limits.js";
import { personOf } from "./person.js";
import type { QueryContent } from "./query.js";
import { minimised, scoresOf, warningsAbout } from "./rows.js";
import type { Batch, IterationInput, Rules } from "./rules/rules.js";
import type { Progress } from "./state.js";
import { bestEvaluatedScore, evaluationsSpent } from "./state.js";

/**
 * The steps of a run, whoever its person is. The method shows solutions, asks a query, evaluates points or finishes. The
 * person states a preference or answers. Each step returns the next state or throws a `Refusal`, and changes nothing.
 */

export const NOTHING_TAKEN = { completed: 0, solutionsSent: 0, queries: 0, pointsAsked: 0, batches: 0 };

export interface Shown<State> {
  state: State;
  /** The solutions, minimised. */
  rows: number[][];
  /** The true score of the best row, if the person has a value function. */
  score?: number;
  warnings: Notice[];
}

/** Shows an iteration's solutions. It is then the person's turn. */
export function show<State extends Progress>(state: State, rules: Rules, input: IterationInput): Shown<State> {
  const { settings, optimumScore } = state;
  const person = personOf(settings);
  checkMethodsTurn(state);
  rules.checkSolutions(state, input);
  checkIteration(state, input.solutions.length / person.space.k, input.evaluations);
  const rows = minimised(person, input.solutions);
  const counts = { completed: state.completed + 1, solutionsSent: state.solutionsSent + rows.length };
  return {
    state: { ...state, ...counts, openQuery: undefined, waitsFor: "preference" },
    rows,
    score: person.truth && highest(scoresOf(person.truth, rows, "solutions", optimumScore)),
    warnings: [...(input.warnings ?? []), ...warningsAbout(person, settings, rows)],
  };
}

/** The person's reply to the solutions: the next preference, or the end of the run. */
export function prefer<State extends Progress>(state: State, standing: State["standing"]): State {
  return { ...state, standing, waitsFor: undefined };
}

/** Puts a query to the person, whose turn it then is. */
export function query<State extends Progress>(state: State, rules: Rules, { kind, points }: QueryContent): State {
  const pointCount = points.length / state.settings.ideal.length;
  checkMethodsTurn(state);
  rules.checkQuery(state, { kind, points });
  checkQuery(state, kind, pointCount);
  const openQuery = rules.kind === "open" ? undefined : { kind, points };
  return { ...state, pointsAsked: state.pointsAsked + pointCount, openQuery, waitsFor: "answer" };
}

/** The person has answered the query. */
export function answer<State extends Progress>(state: State): State {
  return { ...state, queries: state.queries + 1, waitsFor: undefined };
}

/** Charges a batch to the open iteration's budget. The person sees none of it. */
export function evaluate<State extends Progress>(state: State, budget: number, batch: Batch): State {
  const [spent, best] = [evaluationsSpent(state), bestEvaluatedScore(state)];
  checkMethodsTurn(state);
  checkBatch(batch.size, budget - spent);
  const bestScore = best === undefined ? undefined : Math.max(best, batch.bestScore);
  return {
    ...state,
    batches: state.batches + 1,
    lastBatch: {
      iteration: state.completed + 1,
      spent: spent + batch.size,
      digest: batch.digest,
      bestScore: bestScore === -Infinity ? null : bestScore,
    },
  };
}

/** The method ends the run. Ending one that has ended changes nothing, so a retry is safe; only a new failure is a conflict. */
export function finish<State extends Progress>(state: State, failure: string | undefined): State {
  const { status, best, omitsLargeFields } = state.standing;
  if (status === "active") {
    const ended = failure === undefined ? "finished" : "failed";
    const standing = { status: ended, stopReason: "client", failure, best, omitsLargeFields };
    return { ...state, standing, openQuery: undefined, waitsFor: undefined };
  }
  if (failure === undefined || failure === state.standing.failure) return state;
  throw new Refusal(409, "session-ended", `The session has already ${status}, so this failure cannot be recorded.`);
}

function checkMethodsTurn({ standing, waitsFor }: Progress): void {
  if (standing.status !== "active")
    throw new Refusal(409, "session-ended", `The session has ${standing.status} (${standing.stopReason}).`);
  if (waitsFor)
    throw new Refusal(409, "run-waiting", `The run waits for the person's ${waitsFor}. GET it until it is active.`);
}
