import type { TaskFunction, TaskTable } from "../work/work.js";

/** Kinds with tasks that estimate their time. The main thread loads these tables too, to run the short tasks at once. */
export const SOMETIMES_SHORT = {
  answers: async () => (await import("../sessions/tasks.js")).answerTasks,
  reads: async () => (await import("../history/tasks.js")).readTasks,
  studies: async () => (await import("../studies/tasks.js")).studyTasks,
  suites: async () => (await import("../suites/tasks.js")).suiteTasks,
  benchmarks: async () => (await import("../benchmarks/tasks.js")).benchmarkTasks,
  problems: async () => (await import("../solver/tasks.js")).solverTasks,
  sources: async () => (await import("../baselines/source.js")).sourceTasks,
  trials: async () => (await import("../trials/work.js")).trialWork,
  pages: async () => (await import("../pages/tasks.js")).pageTasks,
};

/** The kinds of work, each with its table of tasks. A thread loads a table when it first needs it. */
export const WORK_KINDS = {
  ...SOMETIMES_SHORT,
  instances: async () => (await import("../studies/tasks.js")).instanceTasks,
  figures: async () => (await import("../studies/figures.js")).figureTasks,
  people: async () => (await import("../benchmarks/tasks.js")).peopleTasks,
  baselines: async () => (await import("../baselines/tasks.js")).baselineTasks,
  habits: async () => (await import("../habits/tasks.js")).habitTasks,
  twins: async () => (await import("../habits/tasks.js")).twinTasks,
  trialResults: async () => (await import("../trial-results/tasks.js")).trialResultTasks,
  reports: async () => (await import("../exports/tasks.js")).reportTasks,
  fronts: async () => (await import("../exports/found-fronts.js")).frontTasks,
  exports: async () => (await import("../archive/tasks.js")).exportTasks,
  imports: async () => (await import("../archive/tasks.js")).importTasks,
};

export type Kind = keyof typeof WORK_KINDS;
export type TasksOf<Name extends Kind> = Awaited<ReturnType<(typeof WORK_KINDS)[Name]>>;

export interface Task {
  kind: Kind;
  name: string;
  input: unknown;
}

const loaded: Partial<Record<Kind, TaskTable>> = {};

export async function functionOf({ kind, name }: Task): Promise<TaskFunction> {
  loaded[kind] ??= await WORK_KINDS[kind]();
  return loaded[kind][name];
}
