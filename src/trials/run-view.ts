import type { QueryAnswer } from "../api/queries.js";
import type { BenchmarkRun, RunPreference } from "../api/runs.js";
import type { Notice } from "../api/sessions.js";
import type { TrialAnswers } from "../api/trials.js";
import { blindPreference } from "../run/rules/blind.js";
import type { Tables } from "../store/store.js";
import type { StoredTask, TaskQuery } from "../store/tasks.js";
import { methodOf } from "./definition.js";
import { entryAnswersOf, rulesOf, runOf, withTrialsEnd } from "./task.js";
import type { Visit } from "./visit.js";

/** A run as its worker sees it. */
export type TrialRun = Omit<BenchmarkRun, "status" | "answers"> & {
  status: BenchmarkRun["status"] | "waiting";
  answers: TrialAnswers;
  trial: string;
  leaseSeconds?: number;
  earlierSteps?: { preference: RunPreference; query?: number; solutions: number[][] }[];
};

/** Each claim gives the run a new id, so a worker that has lost its claim is known by the id that it sends. */
function claimedId({ runId, claims }: StoredTask): string {
  return `${runId}-${claims}`;
}

export function parseClaimedId(id: string): { runId: string; claim: number } {
  const dash = id.lastIndexOf("-");
  return { runId: id.slice(0, dash), claim: Number(id.slice(dash + 1)) };
}

export function runView(tables: Tables, visit: Visit, stored: StoredTask, warnings: Notice[] = []): TrialRun {
  const { name, definition } = visit.trial;
  const task = visit.isCutOff ? withTrialsEnd(stored) : stored;
  const { status, problem, preference, ...rest } = rulesOf(definition, task).view(runOf(definition, task), warnings);
  return {
    id: claimedId(task),
    run: visit.participant.number,
    status: task.turn === "person" ? "waiting" : status,
    problem: { ...problem, name: definition.problem },
    ...rest,
    answers: methodOf(definition, task.method).answers,
    preference: preference && preferenceWithDetails(tables, task, preference),
    trial: name,
    leaseSeconds: task.leaseSeconds ?? undefined,
  };
}

export function earlierStepsOf(tables: Tables, { trial }: Visit, task: StoredTask): TrialRun["earlierSteps"] {
  const answers = entryAnswersOf(trial.definition, task);
  return task.iterations.map(({ preference, solutions }) => ({
    preference: preferenceWithDetails(tables, task, blindPreference(preference, answers)),
    query: task.queries.findIndex(({ iteration }) => iteration === preference.iteration) + 1 || undefined,
    solutions,
  }));
}

/** The favourite gets back the variables and attributes that it was sent with. */
export function preferenceWithDetails(tables: Tables, task: StoredTask, preference: RunPreference): RunPreference {
  const { current } = preference;
  if (!current) return preference;
  const { variables, attributes } = tables.tasks.details(task, current.iteration) ?? {};
  return {
    ...preference,
    current: { ...current, variables: variables?.[current.index], attributes: attributes?.[current.index] },
  };
}

export function answerView(
  number: number,
  { iteration, kind }: Pick<TaskQuery, "iteration" | "kind">,
  ranks: number[],
  warnings: Notice[],
): QueryAnswer {
  const preferred = [...ranks.keys()].filter((index) => ranks[index] === 1);
  return { query: number, iteration, preferred, ranks: kind === "ranking" ? ranks : undefined, warnings };
}
