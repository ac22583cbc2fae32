import type { TaskTable } from "../api/work.js";
import type { Tables } from "../store/store.js";

/** The kinds of work, each with its table of tasks. A thread loads a table when it first needs it. */
export const WORK_KINDS = {
  answers: async () => (await import("../sessions/answer-tasks.js")).answerTasks,
  reads: async () => (await import("../sessions/read-tasks.js")).readTasks,
  studies: async () => (await import("../studies/tasks.js")).studyTasks,
  instances: async () => (await import("../studies/tasks.js")).instanceTasks,
  figures: async () => (await import("../studies/figures.js")).figureTasks,
  suites: async () => (await import("../suites/tasks.js")).suiteTasks,
  benchmarks: async () => (await import("../benchmarks/tasks.js")).benchmarkTasks,
  people: async () => (await import("../benchmarks/tasks.js")).peopleTasks,
  baselines: async () => (await import("../baselines/tasks.js")).baselineTasks,
  problems: async () => (await import("../baselines/tasks.js")).problemTasks,
  reports: async () => (await import("../exports/tasks.js")).reportTasks,
  fronts: async () => (await import("../exports/found-fronts.js")).frontTasks,
  pages: async () => (await import("../pages/tasks.js")).pageTasks,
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

export async function runTask({ kind, name, input }: Task, tables: Tables | undefined): Promise<unknown> {
  loaded[kind] ??= await WORK_KINDS[kind]();
  return loaded[kind][name](input as never, tables as never);
}
