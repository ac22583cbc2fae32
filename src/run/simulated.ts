import type { Context } from "../adm/context.js";
import { emptyContext, learn } from "../adm/context.js";
import type { Memo } from "../adm/models/model.js";
import type { Notice, Preference, StopReason } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { askAgain, isStartingAgain, NOTHING_INSIDE } from "./nothing-inside.js";
import { personOf } from "./person.js";
import { preferenceOf, solutionAt, TRUNCATED } from "./preference.js";
import type { QueryContent } from "./query.js";
import { answerQuery } from "./query.js";
import type { IterationInput, Rules } from "./rules/rules.js";
import type { IterationRecord, QueryRecord, RunState, Setup } from "./state.js";
import { bestEvaluatedScore, evaluationsSpent, reaches } from "./state.js";
import { answer, NOTHING_TAKEN, prefer, query, show } from "./step.js";

/** A simulated person answers at once, so the method's step and the person's are taken together. */

export interface IterationStep {
  state: RunState;
  context: Context;
  iteration: IterationRecord;
}

export function openRun({ settings, optimumScore }: Setup): RunState {
  const setup = { settings, optimumScore };
  return { ...setup, ...NOTHING_TAKEN, ...nextQuestion(setup, 1, emptyContext(settings.ideal.length), { memo: {} }) };
}

/** Shows an iteration's solutions, applies the stop rules and asks the next question. `budget` limits the search. */
export function takeIteration(
  before: { state: RunState; context: Context },
  rules: Rules,
  input: IterationInput,
  budget?: number,
): IterationStep {
  const { state, rows, score, warnings } = show(before.state, rules, input);
  const { settings, optimumScore, completed: number } = state;
  const preference = before.state.standing.preference as Preference;
  const decisionMaker = personOf(settings);
  const { space, truth } = decisionMaker;

  const forgets = isStartingAgain(state.memo);
  const known = { pool: before.context.pool, explored: forgets ? [] : before.context.explored };
  const { context, change } = learn(space, known, number, rows, state.memo.box);
  if (forgets) change.forgets = true;
  const favourite = truth.favourite(context.pool);
  const best = favourite === undefined ? undefined : solutionAt(decisionMaker, state, context.pool, favourite);
  const relativeValue = score === undefined ? undefined : truth.relative(score, optimumScore);

  const stopReason = reasonToStop(settings, number, [relativeValue, best?.relativeValue]);
  const next = stopReason
    ? finished(stopReason)
    : nextQuestion(state, number + 1, context, { memo: state.memo, last: preference }, budget);
  const standing = { ...next.standing, best };
  if (relativeValue !== undefined && relativeValue > 1 + Math.max(1e-4, settings.tolerance)) {
    const message = `A solution has ${relativeValue} times the optimum's value, so the given optimum is too low.`;
    warnings.push({ code: "beyond-optimum", message });
  }
  if (standing.preference?.truncated) warnings.push(TRUNCATED);
  if (isStartingAgain(next.memo)) warnings.push(NOTHING_INSIDE);

  const iteration = {
    number,
    preference,
    solutions: input.solutions,
    ...(rules.kind === "black-box" ? searchOf(before.state, score) : { evaluations: input.evaluations }),
    score,
    poolSize: context.pool.size,
    change,
    answer: { standing, warnings },
  };
  return { state: { ...prefer(state, standing), memo: next.memo }, context, iteration };
}

export function takeQuery(
  before: RunState,
  rules: Rules,
  { kind, points, warnings = [] }: QueryContent & { warnings?: Notice[] },
): { state: RunState; query: QueryRecord } {
  const state = answer(query(before, rules, { kind, points }));
  const asked = { kind, points, number: state.queries, iteration: state.completed + 1 };
  const { answer: said, isWrong } = answerQuery({ ...asked, settings: state.settings });
  return { state, query: { ...asked, answer: { ...said, warnings: [...warnings, ...said.warnings] }, isWrong } };
}

/** What the server itself has counted of a black-box iteration. `score` is that of its best row. */
function searchOf(state: RunState, score = -Infinity): Pick<IterationRecord, "evaluations" | "bestEvaluated"> {
  const best = bestEvaluatedScore(state);
  return {
    evaluations: evaluationsSpent(state),
    bestEvaluated: best === undefined ? undefined : Math.max(best, score),
  };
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
  setup: Setup,
  iteration: number,
  context: Context,
  { memo, last }: { memo: Memo; last?: Preference },
  budget?: number,
): Pick<RunState, "standing" | "memo"> {
  const decisionMaker = personOf(setup.settings);
  let question = decisionMaker.ask(iteration, context, memo, budget);
  if (!question && !context.pool.beats(decisionMaker.space.nadir))
    question = askAgain(decisionMaker, iteration, context.pool);
  if (!question && last && setup.settings.stop.keepsAsking) {
    const { space } = decisionMaker;
    const [aspiration, reservation] = [space.flip(last.aspiration), last.reservation && space.flip(last.reservation)];
    question = decisionMaker.restate(iteration, context.pool, { aspiration, reservation, memo: {} });
  }
  if (!question) return finished("region-exhausted");
  const preference = preferenceOf(decisionMaker, setup, iteration, context.pool, question);
  return { standing: { status: "active", preference }, memo: question.memo };
}
