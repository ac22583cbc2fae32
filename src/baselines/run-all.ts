import { Piscina } from "piscina";
import { packageFile } from "../package-files.js";
import { ClientError } from "./client.js";
import type { Assignment, RunOrder } from "./run.js";

/** A thread solves for one run while its others wait for their commits. */
const RUNS_PER_THREAD = 6;

export interface StudyRuns {
  assignment: Assignment;
  orders: RunOrder[];
}

export function runAll(
  assignment: Assignment,
  orders: RunOrder[],
  threads: number,
  onPlayed: () => void,
): Promise<void> {
  return runStudies([{ assignment, orders }], threads, onPlayed);
}

/**
 * Plays the runs of several studies, in order, on one pool of threads. `onPlayed` gets the study's index after each run
 * that had not ended already. The first error ends them all.
 */
export async function runStudies(
  studies: StudyRuns[],
  threads: number,
  onPlayed: (study: number) => void,
): Promise<void> {
  const waiting = studies.flatMap(({ orders }, study) => orders.map((order) => ({ ...order, study }))).reverse();
  if (waiting.length === 0) return;
  const pool = new Piscina({
    filename: packageFile("dist/baselines/run.js"),
    minThreads: Math.min(threads, waiting.length),
    maxThreads: threads,
    concurrentTasksPerWorker: RUNS_PER_THREAD,
    atomics: "disabled",
    workerData: studies.map(({ assignment }) => assignment),
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  const playUntilNoneLeft = async (): Promise<void> => {
    for (let order = waiting.pop(); order; order = waiting.pop()) {
      if (await pool.run(order)) onPlayed(order.study);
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
