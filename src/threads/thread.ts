import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Refusal } from "../api/refusal.js";
import { openForReading } from "../store/database.js";
import { Tables } from "../store/store.js";
import type { Transferring } from "../work/work.js";
import { currentTask } from "../work/work.js";
import type { Task } from "./kinds.js";
import { functionOf } from "./kinds.js";

/** An error travels as data, since it would lose its class and its fields on the way between threads. */
export type ThreadAnswer = { result: unknown } | { error: Error & Partial<Refusal> };

let tables: Tables | undefined;

/** The entry point of a worker thread. A task sees one consistent state of the database. */
export default async function onThread(task: Task & { isDropped: Int32Array }): Promise<ThreadAnswer> {
  currentTask.isDropped = task.isDropped;
  try {
    if (workerData) tables ??= new Tables(openForReading(workerData));
    tables?.db.exec("BEGIN");
    const answer = { result: await (await functionOf(task))(task.input as never, tables as never) };
    const moved = (answer.result as Transferring | undefined)?.moved;
    return moved?.length ? (move({ [transferableSymbol]: moved, [valueSymbol]: answer } as never) as never) : answer;
  } catch (error) {
    const { name, message, stack } = error as Error;
    return { error: { ...(error as object), name, message, stack } };
  } finally {
    if (tables?.db.inTransaction) tables.db.exec("ROLLBACK");
  }
}
