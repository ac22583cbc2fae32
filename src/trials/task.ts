import type { RunPreference } from "../api/runs.js";
import type { Notice } from "../api/sessions.js";
import type { TrialDefinition } from "../api/trials.js";
import { sum } from "../lists.js";
import type { QueryContent } from "../run/query.js";
import { type Favourite, middleOfTheBox } from "../run/real.js";
import { flatten, unflatten } from "../run/rows.js";
import { exactRules } from "../run/rules/exact.js";
import type { ExactRules, IterationInput } from "../run/rules/rules.js";
import type { Progress } from "../run/state.js";
import { answer, finish, prefer, query, show } from "../run/step.js";
import type { StoredTask, TaskQuery } from "../store/tasks.js";
import { methodOf } from "./definition.js";
import { settingsOf } from "./problem.js";

/**
 * A task is a run with a real person, who then picks a final solution and answers questions. Each function here takes one
 * of the run's steps, and returns the task as it then stands.
 */

const NOTHING_SHOWN = "The method showed no solution.";

/** The task's run, as the steps of `run/` take it. */
export function runOf(definition: TrialDefinition, task: StoredTask): Progress {
  const { iterations, queries, turn, preference, stopReason, failure } = task;
  const open = openQueryOf(task);
  const ended = failure === undefined ? "finished" : "failed";
  const awaited = open && !open.ranks ? "answer" : "preference";
  return {
    settings: settingsOf(definition, task.seed, task.assignment?.weights),
    optimumScore: task.assignment?.optimum,
    completed: iterations.length,
    solutionsSent: sum(iterations.map(({ solutions }) => solutions.length)),
    queries: queries.filter(({ ranks }) => ranks).length,
    pointsAsked: sum(queries.map(({ points }) => points.length)),
    batches: 0,
    openQuery: open && { kind: open.kind, points: flatten(open.points, definition.ideal.length) },
    waitsFor: turn === "person" ? awaited : undefined,
    // The reasons that only a trial has pass through the steps unread.
    standing: stopReason
      ? { status: ended, stopReason: stopReason as "client", failure }
      : { status: "active", preference },
  };
}

/** A benchmark's exact rules. Whether a point is attainable has been tested on a thread, or needs no test. */
export function rulesOf(
  definition: TrialDefinition,
  task: StoredTask,
  isAttainable = (_point: number[]): boolean => true,
): ExactRules {
  const { problem = "", ideal, nadir, maxSolutions } = definition;
  const { objectives } = settingsOf(definition, task.seed);
  return exactRules({
    problem: { name: problem, objectives, ideal, nadir },
    answers: entryAnswersOf(definition, task),
    maxSolutions,
    seed: task.seed,
    isAttainable,
    isQuick: true,
    inTrial: true,
  });
}

/** The method's `answers` as a benchmark's entry would declare them: a classification comes with an aspiration. */
export function entryAnswersOf(definition: TrialDefinition, { method }: StoredTask): "aspirations" | "comparisons" {
  return methodOf(definition, method).answers === "comparisons" ? "comparisons" : "aspirations";
}

/** The query of the open iteration, answered or not. */
export function openQueryOf({ queries, iterations }: StoredTask): TaskQuery | undefined {
  const last = queries.at(-1);
  return last?.iteration === iterations.length + 1 ? last : undefined;
}

/** All the solutions that the person has been shown, in order. */
export function solutionsOf({ iterations }: StoredTask): Favourite[] {
  return iterations.flatMap(({ solutions }, number) =>
    solutions.map((objectives, index) => ({ objectives, iteration: number + 1, index })),
  );
}

export function finalSolutionOf(task: StoredTask): number[] {
  return solutionsOf(task)[task.current as number].objectives;
}

export function start(definition: TrialDefinition, task: StoredTask): StoredTask {
  return nextIteration(definition, { ...task, status: "steering" });
}

export function withSolutions(
  definition: TrialDefinition,
  task: StoredTask,
  input: IterationInput,
): { task: StoredTask; warnings: Notice[] } {
  const { warnings } = show(runOf(definition, task), rulesOf(definition, task), input);
  const solutions = unflatten(input.solutions, definition.ideal.length);
  const iterations = [
    ...task.iterations,
    { preference: task.preference as RunPreference, solutions, claim: task.claims },
  ];
  const shown = { ...task, iterations, preference: undefined };
  const isLast = iterations.length === definition.maxIterations;
  return { task: isLast ? endRun(shown, "max-iterations") : nextIteration(definition, shown), warnings };
}

export function withQuery(definition: TrialDefinition, task: StoredTask, content: QueryContent): StoredTask {
  const state = query(runOf(definition, task), rulesOf(definition, task), content);
  const points = unflatten(content.points, definition.ideal.length);
  const asked = { iteration: state.completed + 1, kind: content.kind as TaskQuery["kind"], points, claim: task.claims };
  return withTurn({ ...task, queries: [...task.queries, asked] }, state);
}

/** The method has ended its run. Unless it failed, the person still picks a final solution. */
export function withMethodsEnd(definition: TrialDefinition, task: StoredTask, failure: string | undefined): StoredTask {
  const before = runOf(definition, task);
  return finish(before, failure) === before ? task : endRun(task, "client", failure);
}

export function withPreference(definition: TrialDefinition, task: StoredTask, preference: RunPreference): StoredTask {
  return withTurn({ ...task, preference }, prefer(runOf(definition, task), { status: "active", preference }));
}

export function withRanks(definition: TrialDefinition, task: StoredTask, ranks: number[]): StoredTask {
  const queries = task.queries.with(-1, { ...(openQueryOf(task) as TaskQuery), ranks });
  return withTurn({ ...task, queries }, answer(runOf(definition, task)));
}

/** The person stops with the solution at `current`. */
export function withFinalSolution(definition: TrialDefinition, task: StoredTask, current: number): StoredTask {
  const ended = task.stopReason ? task : endRun(task, "person");
  return { ...ended, current, status: definition.questions.length > 0 ? "questions" : "finished" };
}

export function withTrialsEnd(task: StoredTask): StoredTask {
  return task.turn ? { ...task, turn: null, preference: undefined, stopReason: "trial-ended" } : task;
}

function withTurn(task: StoredTask, { waitsFor }: Progress): StoredTask {
  return { ...task, turn: waitsFor ? "person" : "method" };
}

/** Gives the person the turn, unless the method takes nothing that they could give now. */
function nextIteration(definition: TrialDefinition, task: StoredTask): StoredTask {
  const { answers } = methodOf(definition, task.method);
  if (answers === "comparisons") return withPreference(definition, task, { iteration: task.iterations.length + 1 });
  if (answers === "classifications" && solutionsOf(task).length === 0)
    return withPreference(definition, task, middleOfTheBox(runOf(definition, task)));
  return { ...task, turn: "person" };
}

/** A run that leaves the person nothing to pick has failed. */
function endRun(task: StoredTask, stopReason: StoredTask["stopReason"], reported?: string): StoredTask {
  const failure = reported ?? (solutionsOf(task).length === 0 ? NOTHING_SHOWN : undefined);
  return {
    ...task,
    turn: null,
    preference: undefined,
    stopReason,
    failure,
    status: failure === undefined ? task.status : "failed",
  };
}
