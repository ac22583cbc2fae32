import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { keysOf } from "../api/parts.js";
import { Refusal } from "../api/refusal.js";
import { POLL } from "../api/shared-work.js";
import type { Moving, Wanted, Work } from "../api/work.js";
import { dropped } from "../api/work.js";
import { packageFile } from "../package-files.js";
import type { Tables } from "../store/store.js";
import type { Kind, Task, TasksOf } from "./kinds.js";
import { runTask, WORK_KINDS } from "./kinds.js";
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
  wanted: Wanted;
  isDropped: Int32Array;
  isRunning: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * The one policy for threads. All kinds of work share `threads` threads, and a free one goes to the kind that has the
 * fewest. A kind that has none gets one in any case, so that no work waits for another kind. Unwanted work is dropped.
 */
export class Workers {
  readonly threads: number;
  private readonly queue: number;
  private readonly pool: Piscina;
  /** Those that run or wait, in the order in which they came. */
  private readonly jobs = new Set<Job>();
  private readonly watch = setInterval(() => this.dropUnwanted(), POLL).unref();

  /** Tasks read the database of `tables`, each thread through a connection of its own. */
  constructor(
    private readonly tables: Tables | undefined,
    { threads = Math.max(2, Math.min(availableParallelism(), 4)), queue = DEFAULT_QUEUE, onError }: WorkerOptions = {},
  ) {
    this.threads = threads;
    this.queue = queue;
    this.pool = new Piscina({
      // Always the built file: Node 20 cannot load TypeScript on a thread.
      filename: packageFile("dist/work/thread.js"),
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
    const run = (name: string, input: unknown, wanted: Wanted, milliseconds = Infinity): Promise<unknown> =>
      milliseconds <= SMALL ? runTask({ kind, name, input }, this.tables) : this.submit({ kind, name, input }, wanted);
    return { threads: this.threads, run: run as Work<TasksOf<Name>>["run"] };
  }

  /** How many tasks of a kind are running or waiting. */
  pending(kind: Kind): number {
    return [...this.jobs].filter(({ task }) => task.kind === kind).length;
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    for (const job of this.jobs) this.drop(job);
    await this.pool.destroy();
  }

  private submit(task: Task, wanted: Wanted): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!wanted()) throw dropped();
      if (this.pending(task.kind) >= this.threads + this.queue)
        throw new Refusal(
          503,
          "queue-full",
          "The server has too much work waiting. Send the same request again shortly.",
        );
      const isDropped = new Int32Array(new SharedArrayBuffer(4));
      this.jobs.add({ task, wanted, isDropped, isRunning: false, resolve, reject });
      this.startNext();
    });
  }

  private startNext(): void {
    const jobs = [...this.jobs];
    const running = jobs.filter(({ isRunning }) => isRunning);
    const share = (job: Job): number => running.filter(({ task }) => task.kind === job.task.kind).length;
    const [next] = jobs.filter(({ isRunning }) => !isRunning).sort((a, b) => share(a) - share(b));
    if (next && (running.length < this.threads || share(next) === 0)) void this.start(next);
  }

  private async start(job: Job): Promise<void> {
    const { task, isDropped } = job;
    job.isRunning = true;
    try {
      const transferList = (task.input as Moving | undefined)?.moved as never;
      const answer: ThreadAnswer = await this.pool.run({ ...task, isDropped }, { transferList });
      if ("result" in answer) job.resolve(answer.result);
      else job.reject(revived(answer.error));
    } catch (error) {
      job.reject(error);
    }
    this.jobs.delete(job);
    this.startNext();
  }

  private dropUnwanted(): void {
    for (const job of this.jobs) if (!job.wanted()) this.drop(job);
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
