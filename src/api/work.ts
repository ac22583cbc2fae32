/**
 * Each lane has its own threads, so that work never waits behind a slower kind: `quick` and `answers` for a method that
 * is waiting, `reads` for views of one session, `reports` for whole studies, and `background` for what nobody waits for.
 */
export type Lane = "quick" | "answers" | "reads" | "reports" | "background";

export type TaskTable = Record<string, (input: never) => unknown>;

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

/** Runs a folder's own tasks, the `tasks` of its tasks.ts, on other threads. Inputs and results are plain data. */
export interface Work<Tasks extends TaskTable> {
  /** How many tasks of one lane run at once. */
  readonly threads: number;
  readonly pending: Readonly<Record<Lane, number>>;
  /** The default lane is `reports`. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    lane?: Lane,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
}
