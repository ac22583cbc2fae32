import type { Answers, BenchmarkHeading, BenchmarkInstance, EndedRun } from "../../api/benchmarks.js";
import type { Notice } from "../../api/sessions.js";
import { targetScore } from "../../indicators/regret.js";

/** For each run in order, the `targetScore` that it would have had. */
export interface RunHeadroom {
  ifConverged: number[];
  ifBestEvaluatedShown?: number[];
}

/** All that a summary needs of an entry. */
export interface EntryResults {
  name: string;
  answers: Answers;
  about?: string;
  title?: string;
  citation?: string;
  script?: string;
  isReference: boolean;
  /** Whether the server played it. */
  isBaseline?: boolean;
  /** How many times a run was cut off and started afresh. */
  restarts: number;
  /** The runs that have ended, in order. */
  runs: EndedRun[];
  /** For a complete entry under the black-box rules. */
  headroom?: RunHeadroom;
}

export interface BenchmarkResults {
  benchmark: BenchmarkHeading;
  instances: BenchmarkInstance[];
  /** Where a user's benchmark has the name of a standard. */
  hiddenStandard?: Notice;
  /** Doubts about the fronts of one's own problems. */
  frontWarnings: (Notice & { problem: string })[];
  /** One that is not a reference entry, and has the name of one, is that baseline played again. */
  entries: EntryResults[];
  /** Of all entries, even where `entries` is limited to some, in the order of their pens: references first, absentees last. */
  names: string[];
}

/** An entry's score, from 0 to 100. A run that has not ended scores 0. */
export function entryScore(runs: readonly Pick<EndedRun, "regrets">[], runCount: number): number {
  return (100 * runs.reduce((total, { regrets }) => total + targetScore(regrets), 0)) / runCount;
}

/** The entries that a summary lists. A baseline that was played again is there once, as its reference entry. */
export function listedEntries({ entries }: BenchmarkResults): EntryResults[] {
  const references = new Set(entries.filter(({ isReference }) => isReference).map(({ name }) => name));
  return entries
    .filter(({ name, isReference }) => isReference || !references.has(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Whether an entrant opened no run before the contest closed. */
export function isAbsent({ runs }: EntryResults): boolean {
  return runs.length > 0 && runs.every(({ isForfeited }) => isForfeited);
}

export function isContest({ secretHash }: Pick<BenchmarkHeading, "secretHash">): boolean {
  return secretHash !== undefined;
}
