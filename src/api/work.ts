import { Refusal } from "./refusal.js";

/** Whether anybody still waits for some work. It is asked again and again while the work waits or runs. */
export type Wanted = () => boolean;

export const ALWAYS: Wanted = () => true;

/** A task gets its input and the database's tables. */
export type TaskTable = Record<string, (input: never, tables: never) => unknown>;

/** Runs one kind of task. Inputs and results are plain data. */
export interface Work<Tasks extends TaskTable> {
  /** How many of them can run at once on an idle server. */
  readonly threads: number;
  /** `milliseconds` is a rough estimate, for a task that is often too small to be worth a thread. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    wanted: Wanted,
    milliseconds?: number,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
}

/** An input or a result may list large buffers of its own. They are handed over, not copied, and the sender loses them. */
export interface Moving {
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
