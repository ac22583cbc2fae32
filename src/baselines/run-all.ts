import { Piscina } from "piscina";
import { packageFile } from "../package-files.js";
import { ClientError } from "./client.js";
import type { Assignment, RunOrder } from "./run.js";

/** A thread solves for one run while its others wait for their commits. */
const RUNS_PER_THREAD = 6;

/** Plays the runs on `threads` threads. The first error ends them all. */
export async function runAll(
  assignment: Assignment,
  orders: RunOrder[],
  threads: number,
  onPlayed: () => void,
): Promise<void> {
  const pool = new Piscina({
    filename: packageFile("dist/baselines/run.js"),
    minThreads: Math.min(threads, orders.length),
    maxThreads: threads,
    concurrentTasksPerWorker: RUNS_PER_THREAD,
    atomics: "disabled",
    workerData: assignment,
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  const waiting = orders.toReversed();
  const playUntilNoneLeft = async (): Promise<void> => {
    for (let order = waiting.pop(); order; order = waiting.pop()) {
      if (await pool.run(order)) onPlayed();
    }
  };
  try {
    await Promise.all(Array.from({ length: threads * RUNS_PER_THREAD }, playUntilNoneLeft));
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw new ClientError((error as Error).message);
  } finally {
    waiting.length = 0;
    await pool.destroy();
  }
}
