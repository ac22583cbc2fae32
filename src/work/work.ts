import { setMaxListeners } from "node:events";
import { Refusal } from "../api/refusal.js";

/** For work that nobody can cancel, such as a command's. */
export const NEVER_ABORTED: AbortSignal = new AbortController().signal;

/** A task gets its input and the database's tables. It runs on a thread, unless it estimates that it is short. */
export type TaskFunction = ((input: never, tables: never) => unknown) & {
  milliseconds?(input: never, tables: never): number;
};

export type TaskTable = Record<string, TaskFunction>;

/** A task that is often too short to be worth a thread. `milliseconds` is a rough estimate, and must itself be quick. */
export function estimated<Input, Tables, Result>(task: {
  run(input: Input, tables: Tables): Result;
  milliseconds: NoInfer<(input: Input, tables: Tables) => number>;
}): (input: Input, tables: Tables) => Result {
  const { run, milliseconds } = task;
  return Object.assign((input: Input, tables: Tables) => run(input, tables), { milliseconds });
}

/** Runs one kind of task. Inputs and results are plain data. */
export interface Work<Tasks extends TaskTable> {
  /** How many of them can run at once on an idle server. */
  readonly threads: number;
  /** The task is dropped once `signal` says that nobody waits for it. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
}

/** An input or a result may list large buffers of its own. They are handed over, not copied, and the sender loses them. */
export interface Transferring {
  moved?: ArrayBuffer[];
}

/** Those that are worth moving, and share their buffer with nothing else. */
export function movable(...views: (ArrayBufferView | undefined)[]): ArrayBuffer[] {
  return views.flatMap((view) =>
    view && view.byteLength > 2 ** 20 && view.byteLength === view.buffer.byteLength ? (view.buffer as ArrayBuffer) : [],
  );
}

/** On a worker thread, the flag that the main thread sets once nobody wants the task that is running. */
export const currentTask: { isDropped?: Int32Array } = {};

/** A long task calls this now and then. Every read of the database does. */
export function stopIfDropped(): void {
  if (currentTask.isDropped && Atomics.load(currentTask.isDropped, 0)) throw dropped();
}

/** Only a request that joined the work at the last moment ever gets this answer. */
export function dropped(): Refusal {
  return new Refusal(503, "work-dropped", "The work was stopped, since nobody waited for it. Send the request again.");
}

/** Calls `each` for every item, `width` at a time. After a failure no more are started. */
export async function inParallel<Item>(
  items: readonly Item[],
  width: number,
  each: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  const takeItems = async (): Promise<void> => {
    while (next < items.length) await each(items[next++]);
  };
  await Promise.all(Array.from({ length: width }, takeItems)).finally(() => {
    next = Infinity;
  });
}

/** Calls `onAbort` if `signal` is aborted, already or before `result` settles. */
export function whileListening<Result>(
  signal: AbortSignal,
  onAbort: () => void,
  result: Promise<Result>,
): Promise<Result> {
  // One request can have a task on every thread, which is more listeners than Node expects.
  setMaxListeners(0, signal);
  if (signal.aborted) onAbort();
  else signal.addEventListener("abort", onAbort);
  return result.finally(() => signal.removeEventListener("abort", onAbort));
}
