import { randomFor, randomPermutation } from "../adm/random.js";
import type { Stage } from "../api/participants.js";
import type { StoredParticipant } from "../store/participants.js";
import type { Tables } from "../store/store.js";
import type { StoredTask } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { idleBefore, statusOf } from "./status.js";
import { openQueryOf, start } from "./task.js";

/** One person's way through a trial, from the first task to the completion code. */
export interface Visit {
  trial: StoredTrial;
  participant: StoredParticipant;
  /** In order. */
  tasks: StoredTask[];
  /** Whether the trial has ended for this person. A preview goes on in a full trial. */
  isCutOff: boolean;
}

export function loadVisit(tables: Tables, participant: StoredParticipant): Visit {
  const trial = tables.trials.byKey(participant.trial) as StoredTrial;
  // Someone who is under way keeps a trial from being full, unless that has been settled.
  const isActive = participant.activeAt >= idleBefore(trial) && !trial.ending;
  const hasEnded =
    participant.number === 0 ? trial.ending === "closed" : !isActive && statusOf(tables, trial) !== "open";
  return {
    trial,
    participant,
    tasks: tables.tasks.of(participant.key),
    isCutOff: hasEnded && participant.finishedAt === null,
  };
}

/** Stores what has changed since `before`. */
export function saveVisit(tables: Tables, visit: Visit, before?: Visit): void {
  if (visit.participant !== before?.participant) tables.participants.update(visit.participant);
  for (const task of visit.tasks) if (!before?.tasks.includes(task)) tables.tasks.save(task);
}

/** Undefined once all the tasks have ended. */
export function presentTask({ tasks }: Visit): StoredTask | undefined {
  return tasks.find(({ status }) => status !== "finished" && status !== "failed");
}

/** The number that the person's next step must have. */
export function nextStep({ participant: { steps, skipped = 0 } }: Visit): number {
  return steps + skipped + 1;
}

export function stageOf(visit: Visit): Stage {
  if (visit.participant.finishedAt !== null || visit.isCutOff) return "done";
  const task = presentTask(visit);
  if (!task) return "final-choice";
  if (task.status === "questions") return "questions";
  if (task.turn === "method") return "waiting";
  return task.turn === "person" && openQueryOf(task) ? "query" : "steering";
}

/** The tasks among whose final solutions the person chooses, shuffled. None if there is no such choice. */
export function finalists({ trial, participant, tasks }: Visit): StoredTask[] {
  const finished = tasks.filter(({ status }) => status === "finished");
  if (trial.definition.valueFunction || finished.length < 2) return [];
  return randomPermutation(finished.length, randomFor(participant.seed, "seeds")).map((index) => finished[index]);
}

/** For a change that is nobody's move, such as a claim or a mark, so that the person's clock runs on. */
export function replaceTask(visit: Visit, task: StoredTask): Visit {
  return { ...visit, tasks: visit.tasks.with(task.position - 1, task) };
}

/** Replaces a task with its next state, and notes the time: that is where the person's thinking or waiting starts. */
export function withTask(visit: Visit, task: StoredTask): Visit {
  const { participant, tasks } = visit;
  const before = tasks[task.position - 1];
  const now = Date.now();
  const wasWaiting = before.turn === "method";
  const secondsWaited = before.secondsWaited + (wasWaiting ? Math.max(0, now - participant.activeAt) / 1000 : 0);
  const hasFailed = task.status === "failed" && before.status !== "failed";
  // A method that only ends its run while the person is thinking has not ended the person's turn.
  const moved = { ...participant, activeAt: wasWaiting || hasFailed ? now : participant.activeAt };
  if (hasFailed) moved.hasJustFailed = true;
  // The person's answer may be on its way, and the next task must not take it for its own.
  if (hasFailed && !wasWaiting) moved.skipped = (participant.skipped ?? 0) + 1;
  return advanced({ ...replaceTask(visit, { ...task, secondsWaited }), participant: moved });
}

/** Starts the next task once the present one has ended, and ends the visit once nothing is left. */
export function advanced(visit: Visit): Visit {
  const { trial, participant } = visit;
  const task = presentTask(visit);
  if (task?.status === "pending") return replaceTask(visit, start(trial.definition, task));
  const isDone = !task && (participant.finalChoice !== undefined || finalists(visit).length === 0);
  return isDone
    ? { ...visit, participant: { ...participant, finishedAt: participant.finishedAt ?? Date.now() } }
    : visit;
}
