import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { Refusal } from "../api/refusal.js";
import type { Lane, Moving, Work } from "../api/work.js";
import { packageFile } from "../package-files.js";
import type { Group, Order, Outcome, TasksOf } from "./tasks.js";

export interface WorkerOptions {
  /** For long answers, and as many for reports. */
  threads?: number;
  /** How many tasks may wait in a lane before requests are turned away. */
  queue?: number;
}

export const DEFAULT_QUEUE = 256;

const NICENESS: Record<Lane, number> = { quick: 0, answers: 2, reads: 3, reports: 5, background: 10 };

/** Runs heavy tasks on threads that start when they are needed and end when they are idle. */
export class Workers {
  readonly threads: number;
  readonly pending: Record<Lane, number> = { quick: 0, answers: 0, reads: 0, reports: 0, background: 0 };
  private readonly queue: number;
  private readonly pools: Partial<Record<Lane, Piscina>> = {};

  constructor({
    threads = Math.max(2, Math.min(availableParallelism(), 4)),
    queue = DEFAULT_QUEUE,
  }: WorkerOptions = {}) {
    this.threads = threads;
    this.queue = queue;
  }

  /** What the folder of that name runs its tasks with. */
  for<Name extends Group>(group: Name): Work<TasksOf<Name>> {
    const run = (name: string, input: unknown, lane: Lane = "reports"): Promise<unknown> =>
      this.run({ group, name, input }, lane);
    return { threads: this.threads, pending: this.pending, run: run as Work<TasksOf<Name>>["run"] };
  }

  private async run(order: Order, lane: Lane): Promise<unknown> {
    if (this.pending[lane] >= this.threads + this.queue) {
      throw new Refusal(
        503,
        "queue-full",
        "The server has too much work waiting. Send the same request again shortly.",
      );
    }
    this.pending[lane]++;
    try {
      const outcome: Outcome = await this.poolOf(lane).run(order, {
        transferList: (order.input as Moving | undefined)?.moved as never,
      });
      if ("result" in outcome) return outcome.result;
      throw new Refusal(outcome.status, outcome.code, outcome.detail, outcome.extras);
    } finally {
      this.pending[lane]--;
    }
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.destroy()));
  }

  private poolOf(lane: Lane): Piscina {
    this.pools[lane] ??= new Piscina({
      // Always the built file: Node 20 cannot load TypeScript on a thread.
      filename: packageFile("dist/work/thread.js"),
      minThreads: 0,
      // One thread keeps up with what the main thread can hand it.
      maxThreads: lane === "quick" ? 1 : this.threads,
      concurrentTasksPerWorker: lane === "quick" ? 16 : 1,
      idleTimeout: 60_000,
      niceIncrement: NICENESS[lane],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    return this.pools[lane];
  }
}
