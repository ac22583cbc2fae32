import { type Stage, StepRequest, tidyResponse } from "../api/participants.js";
import { invalid } from "../api/refusal.js";
import { namesOf } from "../api/settings.js";
import { type Question, TRIAL_LIMITS, type TrialDefinition } from "../api/trials.js";
import { isRecord } from "../input/json-schema.js";
import { isUnset, unboxed } from "../input/normalise.js";
import { pointerTo } from "../input/path.js";
import { readAs } from "../input/validate.js";
import { fromAspiration, fromClassification } from "../run/real.js";
import type { StoredTask, TaskQuery } from "../store/tasks.js";
import { counted, grouped, listed, quoted } from "../text/words.js";
import { methodOf } from "./definition.js";
import {
  finalSolutionOf,
  openQueryOf,
  runOf,
  solutionsOf,
  withFinalSolution,
  withPreference,
  withRanks,
} from "./task.js";
import { advanced, finalists, presentTask, stageOf, type Visit, withTask } from "./visit.js";

/** A person's steps: reading one, refusing one that does not fit the stage, and taking it. */

/** `content` has been parsed, and not yet validated. Two ways of writing the same step come out equal. */
export function readStep(definition: TrialDefinition, content: unknown): StepRequest {
  const withClasses = isRecord(content) ? { ...content, classification: asClasses(content.classification) } : content;
  const { finish, classification, responses, ...rest } = readAs(StepRequest, withClasses, namesOf(definition));
  const given = Object.entries(responses ?? {}).map(([id, value]) => [id, tidyResponse(unboxed(value))]);
  const answered = given.filter(([, value]) => !isUnset(value) && value !== "");
  const step = {
    ...rest,
    finish: finish || undefined,
    classification: classification?.map(({ action, level }) => ({
      action,
      level: action.endsWith("-until") ? level : undefined,
    })),
    responses: answered.length > 0 ? Object.fromEntries(answered) : undefined,
  };
  return JSON.parse(JSON.stringify(step));
}

/** A class with no level may be its bare name. */
function asClasses(classification: unknown): unknown {
  const asClass = (entry: unknown): unknown => (typeof entry === "string" ? { action: entry } : entry);
  if (Array.isArray(classification)) return classification.map(asClass);
  if (!isRecord(classification)) return classification;
  return Object.fromEntries(Object.entries(classification).map(([name, entry]) => [name, asClass(entry)]));
}

/** For a visit whose stage takes a step. */
export function takeStep(visit: Visit, step: StepRequest): Visit {
  const { definition } = visit.trial;
  const stage = stageOf(visit);
  const task = presentTask(visit);
  if (!task) return withFinalChoice(visit, step);
  if (stage === "questions") {
    checkFields(step, stage, ["responses"]);
    checkResponses(definition.questions, step.responses ?? {});
    return withTask(visit, { ...task, status: "finished" });
  }
  if (step.finish) {
    // A page sends the controls' levels along with the wish to stop, and those mean nothing then.
    checkFields(step, stage, ["finish", "current", "aspiration", "classification"]);
    if (solutionsOf(task).length === 0) throw invalid("/finish", "There is no solution to stop with yet.");
    return withTask(visit, withFinalSolution(definition, task, favouriteIn(step, task) as number));
  }
  if (stage === "query")
    return withTask(visit, withRanks(definition, task, ranksIn(step, openQueryOf(task) as TaskQuery)));
  return withTask(visit, withWish(definition, task, step));
}

function withWish(definition: TrialDefinition, task: StoredTask, step: StepRequest): StoredTask {
  if (task.turn === null)
    throw invalid(
      "/finish",
      'This task has no more iterations. Send the final solution as current, with "finish": true.',
    );
  const field = methodOf(definition, task.method).answers === "classifications" ? "classification" : "aspiration";
  checkFields(step, "steering", [field, "current"]);
  if (!step[field]) throw invalid(`/${field}`, `${field} is missing. Send it, or "finish": true to stop with current.`);
  const current = favouriteIn(step, task);
  const [run, solutions] = [runOf(definition, task), solutionsOf(task)];
  const favourite = current === undefined ? undefined : solutions[current];
  const preference =
    step.classification && favourite
      ? fromClassification(run, step.classification, favourite)
      : fromAspiration(run, step.aspiration as number[], favourite);
  return withPreference(definition, { ...task, current }, preference);
}

function favouriteIn({ current }: StepRequest, task: StoredTask): number | undefined {
  const count = solutionsOf(task).length;
  if (current === undefined && count > 0) throw invalid("/current", "Pick the solution that you like best.");
  if (current !== undefined) checkIndex("/current", current, count, "solution");
  return current;
}

/** As in a session, equals share the best rank among them. */
function ranksIn(step: StepRequest, { kind, points }: TaskQuery): number[] {
  const field = kind === "ranking" ? "ranks" : "preferred";
  checkFields(step, "query", [field, "current"]);
  const given = step[field];
  if (!given) throw invalid(`/${field}`, `${field} is missing. It answers a ${kind}.`);
  if (kind === "choice")
    for (const [at, index] of given.entries()) checkIndex(`/preferred/${at}`, index, points.length, "option");
  else if (given.length !== points.length)
    throw invalid(
      "/ranks",
      `ranks has ${counted(given.length, "entry")}. Give a rank to each of the ${points.length} options.`,
    );
  return competitionRanks(kind === "ranking" ? given : points.map((_, index) => (given.includes(index) ? 1 : 2)));
}

export function competitionRanks(ranks: number[]): number[] {
  return ranks.map((rank) => 1 + ranks.filter((other) => other < rank).length);
}

function withFinalChoice(visit: Visit, step: StepRequest): Visit {
  const options = finalists(visit);
  checkFields(step, "final-choice", ["preferred"]);
  if (step.preferred?.length !== 1) throw invalid("/preferred", "Pick the one solution that you like best.");
  checkIndex("/preferred", step.preferred[0], options.length, "solution");
  // The person cannot tell apart solutions that read the same, so their methods tie.
  const { objectives } = visit.trial.definition;
  const asRead = (task: StoredTask): string =>
    String(finalSolutionOf(task).map((level, axis) => +level.toFixed(objectives[axis].decimals)));
  const chosen = asRead(options[step.preferred[0]]);
  const finalChoice = options.filter((task) => asRead(task) === chosen).map(({ method }) => method);
  return advanced({ ...visit, participant: { ...visit.participant, finalChoice } });
}

function checkResponses(questions: Question[], responses: Record<string, unknown>): void {
  const unknown = Object.keys(responses).find((id) => questions.every((question) => question.id !== id));
  if (unknown !== undefined)
    throw invalid(
      pointerTo(["responses", unknown]),
      `There is no question ${quoted(unknown)}. The ids are ${listed(questions.map(({ id }) => quoted(id)))}.`,
    );
  for (const question of questions) {
    const fault = Object.hasOwn(responses, question.id)
      ? faultIn(question, responses[question.id])
      : !question.optional && "has no answer yet";
    if (fault) throw invalid(pointerTo(["responses", question.id]), `The question ${quoted(question.text)} ${fault}.`);
  }
}

function faultIn({ kind, options = [] }: Question, response: unknown): string | false {
  if (kind === "rating")
    return (
      !(Number.isInteger(response) && Number(response) >= 1 && Number(response) <= 7) &&
      "takes a whole number from 1 to 7"
    );
  if (kind === "choice")
    return !options.some((option) => tidyResponse(option) === response) && `takes ${listed(options.map(quoted), "or")}`;
  const { answerLength } = TRIAL_LIMITS;
  return (
    !(typeof response === "string" && response.length <= answerLength) &&
    `takes text of up to ${grouped(answerLength)} characters`
  );
}

function checkFields(step: StepRequest, stage: Stage, taken: (keyof StepRequest)[]): void {
  const stray = Object.keys(step).find((field) => !taken.includes(field as keyof StepRequest));
  if (stray)
    throw invalid(
      `/${stray}`,
      `${stray} does not belong here. In the stage ${stage}, this step takes ${listed(taken)}.`,
    );
}

function checkIndex(pointer: string, index: number, count: number, noun: string): void {
  if (index < count) return;
  throw invalid(
    pointer,
    `There is no ${noun} ${index}: ${count === 0 ? "there are none yet" : `they go from 0 to ${count - 1}`}.`,
  );
}
