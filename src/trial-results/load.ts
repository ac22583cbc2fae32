import type { Person, Scored, Step, Task, TaskStatus, TrialResults } from "../analysis/trial/results.js";
import type { TrialDefinition } from "../api/trials.js";
import type { RegretScale } from "../indicators/regret.js";
import { highest } from "../lists.js";
import { personOf } from "../run/person.js";
import type { StoredParticipant, StoredStep } from "../store/participants.js";
import type { Tables } from "../store/store.js";
import type { StoredTask } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { sequencesOf } from "../trials/orders.js";
import { settingsOf } from "../trials/problem.js";
import { departuresOf, headingOf, idleBefore } from "../trials/status.js";
import { finalSolutionOf } from "../trials/task.js";
import { stageOf } from "../trials/visit.js";
import { withBestFound } from "./best-found.js";

const STATUSES: Record<StoredTask["status"], TaskStatus> = {
  pending: "not-reached",
  steering: "unfinished",
  questions: "unfinished",
  finished: "finished",
  failed: "failed",
};

/** All but the twins. Nothing that identifies a person is read unless `withIds` asks for it. */
export function loadTrial(tables: Tables, trial: StoredTrial, withIds = false): TrialResults {
  const { definition } = trial;
  const heading = headingOf(tables, trial);
  const people = tables.participants.of(trial.key).map((participant) => {
    const { key, completionCode } = participant;
    const ids = withIds ? { externalId: tables.participants.externalId(key), completionCode } : {};
    return { ...loadPerson(tables, trial, participant, heading.status !== "open"), ...ids };
  });
  const orders = sequencesOf(definition).map((order) => order.map((method) => definition.methods[method].name));
  return {
    heading,
    definition,
    ...departuresOf(tables, trial),
    orders,
    people: withBestFound(definition, people),
    twins: [],
  };
}

function loadPerson(tables: Tables, trial: StoredTrial, participant: StoredParticipant, isCutOff: boolean): Person {
  const { key, number, sequence, finishedAt, activeAt, finalChoice } = participant;
  const [tasks, steps] = [tables.tasks.of(key), tables.participants.steps(key)];
  const last = steps.at(-1);
  return {
    number,
    order: sequence,
    isFinished: finishedAt !== null,
    isIdle: finishedAt === null && activeAt < idleBefore(trial),
    stage: stageOf({ trial, participant, tasks, isCutOff }),
    tasks: tasks.map((task) =>
      taskOf(
        trial.definition,
        task,
        steps.filter((step) => step.task === task.position),
      ),
    ),
    finalChoice: finalChoice && last && { methods: finalChoice, step: last.number, seconds: last.secondsThinking },
  };
}

function taskOf(definition: TrialDefinition, task: StoredTask, stored: StoredStep[]): Task {
  const { method, position, status, failure, secondsWaited, queries, assignment } = task;
  const steps = stored.map(stepOf);
  const begun = highest([task.iterations.length, ...[...steps, ...queries].map(({ iteration = 0 }) => iteration)]);
  const iterations = Array.from({ length: begun ?? 0 }, (_, index) => {
    const shown = task.iterations.at(index);
    // A wish that the method never answered is only among the steps.
    const wish = stored.find(
      ({ iteration, content }) => iteration === index + 1 && !content.finish && content.aspiration,
    );
    return {
      aspiration: shown?.preference.aspiration ?? wish?.content.aspiration,
      solutions: shown?.solutions,
      options: queries.find(({ iteration }) => iteration === index + 1),
    };
  });
  const finalSolution = status === "finished" || status === "questions" ? finalSolutionOf(task) : undefined;
  const scored = (scale: RegretScale, weights: number[]): Task["assigned"] => ({
    ...scoredRun(definition, weights, scale, task.iterations),
    weights,
    finalScore: finalSolution && scoredRun(definition, weights, scale, [{ solutions: [finalSolution] }]).scores[0],
  });
  return {
    method,
    position,
    status: STATUSES[status],
    isRestarted: task.isRestarted === true,
    failure,
    iterations,
    steps,
    secondsWaited,
    responses: stored.find(({ stage }) => stage === "questions")?.content.responses ?? {},
    finalSolution,
    assigned: assignment && scored(assignment, assignment.weights),
  };
}

function stepOf({ number, stage, iteration, content, secondsThinking: seconds }: StoredStep): Step {
  const { finish, classification, ranks, current: favourite } = content;
  if (stage === "questions") return { number, kind: "questions", seconds };
  if (finish) return { number, kind: "finish", favourite, seconds };
  if (stage === "query") return { number, kind: ranks ? "ranking" : "choice", iteration, seconds };
  const classes = classification?.map(({ action }) => action);
  return { number, kind: classes ? "classification" : "aspiration", iteration, favourite, classes, seconds };
}

/** A person's run or a twin's, as someone with these weights truly values it. */
export function scoredRun(
  definition: TrialDefinition,
  weights: number[],
  { optimum, median }: RegretScale,
  iterations: { solutions: number[][] }[],
): Scored {
  const { space, truth } = personOf(settingsOf(definition, 0, weights));
  const scores = iterations.map(
    ({ solutions }) => truth && highest(solutions.map((row) => truth.score(space.flip(row)))),
  );
  return { scale: { optimum, median }, scores };
}
