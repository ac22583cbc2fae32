import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { Refusal } from "../api/refusal.js";
import { packageFile } from "../package-files.js";
import type { Outcome, Tasks } from "./tasks.js";

export interface WorkerOptions {
  /** For each of the two lanes. */
  threads?: number;
  /** How many tasks may wait in a lane before requests are turned away. */
  queue?: number;
}

export const DEFAULT_QUEUE = 256;

/** A session's answers have a lane of their own, so that they never wait behind a report. */
export type Lane = "answers" | "reports";

/** Runs heavy tasks on threads that start when they are needed and end when they are idle. */
export class Workers {
  readonly threads: number;
  readonly pending: Record<Lane, number> = { answers: 0, reports: 0 };
  private readonly queue: number;
  private readonly pools: Partial<Record<Lane, Piscina>> = {};

  constructor({
    threads = Math.max(2, Math.min(availableParallelism(), 4)),
    queue = DEFAULT_QUEUE,
  }: WorkerOptions = {}) {
    this.threads = threads;
    this.queue = queue;
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const lane: Lane = name === "turn" || name === "readSolutions" ? "answers" : "reports";
    if (this.pending[lane] >= this.threads + this.queue) {
      throw new Refusal(
        503,
        "queue-full",
        "The server has too much work waiting. Send the same request again shortly.",
      );
    }
    this.pending[lane]++;
    try {
      const outcome: Outcome = await this.poolOf(lane).run({ name, input });
      if ("result" in outcome) return outcome.result as Awaited<ReturnType<Tasks[Name]>>;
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
      filename: packageFile("dist/work/tasks.js"),
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 60_000,
      niceIncrement: lane === "answers" ? 2 : 5,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    return this.pools[lane];
  }
}
