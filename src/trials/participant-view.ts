import { shares } from "../adm/values/formula.js";
import type { Participant } from "../api/participants.js";
import type { Notice } from "../api/sessions.js";
import type { TrialDefinition } from "../api/trials.js";
import { personOf } from "../run/person.js";
import type { StoredTask } from "../store/tasks.js";
import { methodOf } from "./definition.js";
import { settingsOf } from "./problem.js";
import { finalSolutionOf, openQueryOf, solutionsOf } from "./task.js";
import { finalists, nextStep, presentTask, stageOf, type Visit } from "./visit.js";

const TASK_FAILED: Notice = {
  code: "task-failed",
  message: "Sorry, the program ran into a problem, so that task has ended early. It was nothing that you did.",
};

/** All that a person may know. Each field is named here, so that no method's name or failure can reach them. */
export function participantView(visit: Visit): Participant {
  const { trial, participant, tasks } = visit;
  const { title, story, instructions, objectives, ideal, nadir, maxIterations, completionUrl } = trial.definition;
  const stage = stageOf(visit);
  const common = {
    stage,
    step: nextStep(visit),
    isPreview: participant.number === 0,
    ...{ title, story, instructions, objectives, ideal, nadir, maxIterations },
    taskCount: tasks.length,
    notice: participant.hasJustFailed && TASK_FAILED,
  };
  if (stage === "done")
    return { ...common, isComplete: !visit.isCutOff, completionCode: participant.completionCode, completionUrl };
  const task = presentTask(visit);
  if (!task)
    return { ...common, solutions: finalists(visit).map((finalist) => ({ objectives: finalSolutionOf(finalist) })) };
  const pointsOf = scorer(trial.definition, task);
  const query = stage === "query" ? openQueryOf(task) : undefined;
  return {
    task: task.position,
    ...common,
    label: labelOf(task),
    answers: methodOf(trial.definition, task.method).answers,
    iteration: task.iterations.length + 1,
    mustFinish: stage === "steering" ? task.turn === null : undefined,
    solutions: solutionsOf(task).map(({ objectives, iteration }) => ({
      objectives,
      iteration,
      points: pointsOf?.(objectives),
    })),
    current: task.current ?? latestChoice(task),
    aspiration: (task.preference ?? task.iterations.at(-1)?.preference)?.aspiration,
    importance: task.assignment && shares(task.assignment.weights),
    query: query && { kind: query.kind, points: query.points, values: pointsOf && query.points.map(pointsOf) },
    questions: stage === "questions" ? trial.definition.questions : undefined,
  };
}

/** Someone who only compares marks no favourite. Theirs is the latest point that they preferred and were then shown. */
function latestChoice(task: StoredTask): number | undefined {
  const solutions = solutionsOf(task).map(({ objectives }) => String(objectives));
  return task.queries
    .map(({ points, ranks }) => (ranks ? solutions.lastIndexOf(String(points[ranks.indexOf(1)])) : -1))
    .findLast((index) => index >= 0);
}

/** A method is called after its position, so that the letter tells nothing about it. */
function labelOf({ position }: Pick<StoredTask, "position">): string {
  return String.fromCharCode(64 + position);
}

/** With assigned preferences, gives a solution's points. A front of one's own may be beaten, so they are cut at 100. */
function scorer(
  definition: TrialDefinition,
  { seed, assignment }: StoredTask,
): ((objectives: number[]) => number) | undefined {
  const { space, truth } = personOf(settingsOf(definition, seed, assignment?.weights));
  return (
    truth &&
    ((objectives) =>
      100 * Math.max(0, Math.min(truth.relative(truth.score(space.flip(objectives)), assignment?.optimum) ?? 0, 1)))
  );
}
