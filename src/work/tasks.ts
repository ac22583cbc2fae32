import { Refusal } from "../api/refusal.js";
import type { TaskTable } from "../api/work.js";

/** Each is loaded when it is first needed, so that a thread for answers starts quickly and stays small. */
const GROUPS = {
  sessions: () => import("../sessions/tasks.js"),
  studies: () => import("../studies/tasks.js"),
  reports: () => import("../exports/tasks.js"),
  baselines: () => import("../baselines/tasks.js"),
  suites: () => import("../suites/tasks.js"),
  archive: () => import("../archive/tasks.js"),
  pages: () => import("../pages/tasks.js"),
};

export type Group = keyof typeof GROUPS;
export type TasksOf<Name extends Group> = Awaited<ReturnType<(typeof GROUPS)[Name]>>["tasks"];

export interface Order {
  group: Group;
  name: string;
  input: unknown;
}

/** A refusal travels as data, since an error loses its fields on the way between threads. */
export type Outcome = { result: unknown } | (Pick<Refusal, "status" | "code" | "extras"> & { detail: string });

/** Runs one task, on a worker thread. */
export default async function run({ group, name, input }: Order): Promise<Outcome> {
  try {
    const { tasks }: { tasks: TaskTable } = await GROUPS[group]();
    return { result: await tasks[name](input as never) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { status: error.status, code: error.code, detail: error.message, extras: error.extras };
  }
}
