import { Refusal } from "../api/refusal.js";
import { type TurnInput, takeTurn } from "../sessions/turn.js";
import { quickTurn } from "../sessions/turns.js";
import type { reportTasks } from "./report-tasks.js";
import type { tableTasks } from "./table-tasks.js";

const turnTasks = { turn: takeTurn, quickTurns: (inputs: TurnInput[]) => inputs.map(quickTurn) };

export type Tasks = typeof turnTasks & typeof tableTasks & typeof reportTasks;

/** A refusal travels as data, since an error loses its fields on the way between threads. */
export type Outcome = { result: unknown } | (Pick<Refusal, "status" | "code" | "extras"> & { detail: string });

/** Loads only what a task needs, so that a thread for answers starts quickly and stays small. */
async function taskNamed(name: keyof Tasks): Promise<unknown> {
  if (name === "turn" || name === "quickTurns") return turnTasks[name];
  if (name === "readSolutions" || name === "readFront") return (await import("./table-tasks.js")).tableTasks[name];
  return (await import("./report-tasks.js")).reportTasks[name];
}

/** The entry point of a worker thread. */
export default async function run({ name, input }: { name: keyof Tasks; input: unknown }): Promise<Outcome> {
  try {
    const task = (await taskNamed(name)) as (input: unknown) => unknown;
    return { result: await task(input) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { status: error.status, code: error.code, detail: error.message, extras: error.extras };
  }
}
