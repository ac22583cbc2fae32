import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { keysOf } from "../api/parts.js";
import { Refusal } from "../api/refusal.js";
import { packageFile } from "../package-files.js";
import type { Tables } from "../store/store.js";
import type { Transferring, Work } from "../work/work.js";
import { dropped, whileListening } from "../work/work.js";
import type { Kind, Task, TasksOf } from "./kinds.js";
import { functionOf, SOMETIMES_SHORT, WORK_KINDS } from "./kinds.js";
import type { ThreadAnswer } from "./thread.js";

export interface WorkerOptions {
  /** How many threads all kinds of work share. */
  threads?: number;
  /** How many tasks of one kind may wait before requests are turned away. */
  queue?: number;
  /** Told when a thread fails between two tasks. */
  onError?(error: Error): void;
}

export const DEFAULT_QUEUE = 256;

/** A task that is expected to take no more than this many ms runs at once, on the main thread. */
const SMALL = 5;

interface Job {
  task: Task;
  signal: AbortSignal;
  isDropped: Int32Array;
  isRunning: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * The one policy for threads. All kinds of work share `threads` threads, and a free one goes to the kind that has the
 * fewest. A kind that has none gets one in any case, so that no work waits for another kind. Within a kind, the
 * request that has had the least time goes first, so a short one passes the pieces of long ones. Aborted work is dropped.
 */
export class Workers {
  readonly threads: number;
  private readonly queue: number;
  private readonly pool: Piscina;
  /** Those that run or wait, in the order in which they came. */
  private readonly jobs = new Set<Job>();
  /** By its signal, the ms that each request has had on the threads. */
  private readonly served = new WeakMap<AbortSignal, number>();

  /** Tasks read the database of `tables`, each thread through a connection of its own. */
  constructor(
    private readonly tables: Tables | undefined,
    { threads = Math.max(2, Math.min(availableParallelism(), 4)), queue = DEFAULT_QUEUE, onError }: WorkerOptions = {},
  ) {
    this.threads = threads;
    this.queue = queue;
    this.pool = new Piscina({
      // Always the built file: Node 20 cannot load TypeScript on a thread.
      filename: packageFile("dist/threads/thread.js"),
      workerData: tables?.db.name,
      minThreads: 0,
      maxThreads: threads + keysOf(WORK_KINDS).length,
      idleTimeout: 60_000,
      // The main thread comes first. Only Linux gives a thread a priority of its own.
      niceIncrement: process.platform === "linux" ? 5 : 0,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    }).on("error", (error) => onError?.(error));
  }

  for<Name extends Kind>(kind: Name): Work<TasksOf<Name>> {
    const run = (name: string, input: unknown, signal: AbortSignal): Promise<unknown> =>
      this.run({ kind, name, input }, signal);
    return { threads: this.threads, run: run as Work<TasksOf<Name>>["run"] };
  }

  /** How many tasks of a kind are running or waiting. */
  pending(kind: Kind): number {
    return [...this.jobs].filter(({ task }) => task.kind === kind).length;
  }

  async close(): Promise<void> {
    for (const job of this.jobs) this.drop(job);
    await this.pool.destroy();
  }

  private async run(task: Task, signal: AbortSignal): Promise<unknown> {
    if (task.kind in SOMETIMES_SHORT) {
      const [run, input, tables] = [await functionOf(task), task.input as never, this.tables as never];
      if ((run.milliseconds?.(input, tables) ?? Infinity) <= SMALL) return run(input, tables);
    }
    if (signal.aborted) throw dropped();
    if (this.pending(task.kind) >= this.threads + this.queue)
      throw new Refusal(
        503,
        "queue-full",
        "The server has too much work waiting. Send the same request again shortly.",
      );
    const job = { task, signal, isDropped: new Int32Array(new SharedArrayBuffer(4)), isRunning: false } as Job;
    const result = new Promise((resolve, reject) => Object.assign(job, { resolve, reject }));
    this.jobs.add(job);
    this.startNext();
    return whileListening(signal, () => this.drop(job), result);
  }

  private startNext(): void {
    const jobs = [...this.jobs];
    const running = jobs.filter(({ isRunning }) => isRunning);
    const share = (job: Job): number => running.filter(({ task }) => task.kind === job.task.kind).length;
    const served = ({ signal }: Job): number => this.served.get(signal) ?? 0;
    const [next] = jobs
      .filter(({ isRunning }) => !isRunning)
      .sort((a, b) => share(a) - share(b) || served(a) - served(b));
    if (next && (running.length < this.threads || share(next) === 0)) void this.start(next);
  }

  private async start(job: Job): Promise<void> {
    const { task, signal, isDropped } = job;
    const started = performance.now();
    job.isRunning = true;
    try {
      const transferList = (task.input as Transferring | undefined)?.moved as never;
      const answer: ThreadAnswer = await this.pool.run({ ...task, isDropped }, { transferList });
      if ("result" in answer) job.resolve(answer.result);
      else job.reject(revived(answer.error));
    } catch (error) {
      job.reject(error);
    }
    this.served.set(signal, (this.served.get(signal) ?? 0) + performance.now() - started);
    this.jobs.delete(job);
    this.startNext();
  }

  private drop(job: Job): void {
    Atomics.store(job.isDropped, 0, 1);
    if (job.isRunning) return;
    this.jobs.delete(job);
    job.reject(dropped());
  }
}

function revived(error: Error & Partial<Refusal>): Error {
  const { name, status = 500, code = "", message, extras } = error;
  return name === "Refusal" ? new Refusal(status, code, message, extras) : Object.assign(new Error(), error);
}
