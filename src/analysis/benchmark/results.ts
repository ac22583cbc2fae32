import type { Answers, BenchmarkHeading, BenchmarkInstance, EndedRun } from "../../api/benchmarks.js";
import type { Notice } from "../../api/sessions.js";
import { targetScore } from "../../indicators/regret.js";

/** All that a summary needs of an entry. */
export interface EntryResults {
  name: string;
  answers: Answers;
  about?: string;
  isReference: boolean;
  /** How many times a run was cut off and started afresh. */
  restarts: number;
  /** Those that have ended, in order. */
  runs: EndedRun[];
}

export interface BenchmarkResults {
  benchmark: BenchmarkHeading;
  instances: BenchmarkInstance[];
  /** Doubts about the fronts of one's own problems. */
  frontWarnings: (Notice & { problem: string })[];
  /** One that is not a reference entry, and has the name of one, is that baseline played again. */
  entries: EntryResults[];
}

/** An entry's score, from 0 to 100. A run that has not ended scores 0. */
export function entryScore(runs: readonly Pick<EndedRun, "regrets">[], runCount: number): number {
  return (100 * runs.reduce((total, { regrets }) => total + targetScore(regrets), 0)) / runCount;
}
