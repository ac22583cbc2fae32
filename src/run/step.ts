import type { Context } from "../adm/context.js";
import { emptyContext, learn } from "../adm/context.js";
import { DecisionMaker } from "../adm/decision-maker.js";
import type { Memo } from "../adm/models/model.js";
import { Refusal } from "../api/refusal.js";
import type { Notice, Preference, StopReason } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { highest } from "../lists.js";
import { checkIteration, checkQuery } from "./limits.js";
import { askAgain, isStartingAgain, NOTHING_INSIDE } from "./nothing-inside.js";
import { preferenceOf, solutionAt, TRUNCATED } from "./preference.js";
import type { QueryContent } from "./query.js";
import { answerQuery } from "./query.js";
import { minimised, scoresOf, warningsAbout } from "./rows.js";
import type { IterationRecord, QueryRecord, RunState, Setup } from "./state.js";
import { reaches } from "./state.js";

/** The steps of a run. Each returns the next state, or throws a `Refusal`; none changes what it is given. */

export interface IterationInput extends Pick<IterationRecord, "solutions" | "evaluations"> {
  /** From reading the request. The answer repeats them. */
  warnings?: Notice[];
}

export interface IterationStep {
  state: RunState;
  context: Context;
  iteration: IterationRecord;
}

export function openRun({ settings, optimumScore }: Setup): RunState {
  const decisionMaker = new DecisionMaker(settings);
  const setup = { settings, optimumScore };
  const asked = nextQuestion(decisionMaker, setup, 1, emptyContext(decisionMaker.space.k), {});
  return { ...setup, completed: 0, solutionsSent: 0, queries: 0, pointsAsked: 0, ...asked };
}

/** Takes in an iteration's solutions, applies the stop rules and asks the next question. `budget` limits the search. */
export function takeIteration(state: RunState, before: Context, input: IterationInput, budget?: number): IterationStep {
  const { settings, optimumScore } = state;
  const { solutions, evaluations } = input;
  const preference = openPreference(state);
  const number = state.completed + 1;
  const decisionMaker = new DecisionMaker(settings);
  const { space, truth } = decisionMaker;
  checkIteration(state, solutions.length / space.k, evaluations);

  const rows = minimised(decisionMaker, solutions);
  const score = highest(scoresOf(truth, rows, "solutions", optimumScore));
  const forgets = isStartingAgain(state.memo);
  const known = { pool: before.pool, explored: forgets ? [] : before.explored };
  const { context, change } = learn(space, known, number, rows, state.memo.box);
  if (forgets) change.forgets = true;
  const favourite = truth.favourite(context.pool);
  const best = favourite === undefined ? undefined : solutionAt(decisionMaker, state, context.pool, favourite);
  const relativeValue = score === undefined ? undefined : truth.relative(score, optimumScore);

  const stopReason = reasonToStop(settings, number, [relativeValue, best?.relativeValue]);
  const next = stopReason
    ? finished(stopReason)
    : nextQuestion(decisionMaker, state, number + 1, context, state.memo, budget);
  const standing = { ...next.standing, best };
  const warnings = [...(input.warnings ?? []), ...warningsAbout(decisionMaker, settings, rows)];
  if (relativeValue !== undefined && relativeValue > 1 + Math.max(1e-4, settings.tolerance)) {
    const message = `A solution has ${relativeValue} times the optimum's value, so the given optimum is too low.`;
    warnings.push({ code: "beyond-optimum", message });
  }
  if (standing.preference?.truncated) warnings.push(TRUNCATED);
  if (isStartingAgain(next.memo)) warnings.push(NOTHING_INSIDE);

  const answer = { standing, warnings };
  return {
    state: { ...state, completed: number, solutionsSent: state.solutionsSent + rows.length, standing, memo: next.memo },
    context,
    iteration: { number, preference, solutions, evaluations, score, poolSize: context.pool.size, change, answer },
  };
}

export function takeQuery(
  state: RunState,
  { kind, points, warnings = [] }: QueryContent & { warnings?: Notice[] },
): { state: RunState; query: QueryRecord } {
  const { settings } = state;
  const asked = { kind, points, number: state.queries + 1, iteration: openPreference(state).iteration };
  const pointCount = points.length / settings.ideal.length;
  checkQuery(state, kind, pointCount);
  const { answer, isWrong } = answerQuery({ ...asked, settings });
  return {
    state: { ...state, queries: asked.number, pointsAsked: state.pointsAsked + pointCount },
    query: { ...asked, answer: { ...answer, warnings: [...warnings, ...answer.warnings] }, isWrong },
  };
}

/** Ending a run that has ended changes nothing, so a retry is safe; only a new failure is a conflict. */
export function finishRun(state: RunState, failure: string | undefined): RunState {
  const { status, best, omitsLargeFields } = state.standing;
  if (status === "active") {
    const ended = failure === undefined ? "finished" : "failed";
    return { ...state, standing: { status: ended, stopReason: "client", failure, best, omitsLargeFields }, memo: {} };
  }
  if (failure === undefined || failure === state.standing.failure) return state;
  throw new Refusal(409, "session-ended", `The session has already ${status}, so this failure cannot be recorded.`);
}

function openPreference({ standing }: RunState): Preference {
  if (standing.preference) return standing.preference;
  throw new Refusal(409, "session-ended", `The session has ${standing.status} (${standing.stopReason}).`);
}

function reasonToStop(
  { stop }: Settings,
  iteration: number,
  relativeValues: (number | undefined)[],
): StopReason | undefined {
  const { targetValue, minIterations = 0, maxIterations } = stop;
  const isReached = targetValue !== undefined && relativeValues.some((value) => reaches(value, targetValue));
  if (isReached && iteration >= minIterations) return "target-reached";
  return iteration >= maxIterations ? "max-iterations" : undefined;
}

function finished(stopReason: StopReason): Pick<RunState, "standing" | "memo"> {
  return { standing: { status: "finished", stopReason }, memo: {} };
}

function nextQuestion(
  decisionMaker: DecisionMaker,
  setup: Setup,
  iteration: number,
  context: Context,
  memo: Memo,
  budget?: number,
): Pick<RunState, "standing" | "memo"> {
  let question = decisionMaker.ask(iteration, context, memo, budget);
  if (!question && !context.pool.beats(decisionMaker.space.nadir))
    question = askAgain(decisionMaker, setup.settings, iteration, context.pool);
  if (!question) return finished("region-exhausted");
  const preference = preferenceOf(decisionMaker, setup, iteration, context.pool, question);
  return { standing: { status: "active", preference }, memo: question.memo };
}
