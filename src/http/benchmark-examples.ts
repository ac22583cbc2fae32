import type { BenchmarkSummary } from "../api/benchmark-summary.js";
import type { Benchmark, Entry, EntryProgress } from "../api/benchmarks.js";
import type { BenchmarkRun } from "../api/runs.js";
import type { Preference } from "../api/sessions.js";
import type { BenchmarkDefinition } from "../benchmarks/definition.js";
import { headingOf, instanceViews, problemView, setupOf } from "../benchmarks/definition.js";
import { contestWith } from "../benchmarks/secrets.js";
import { standardBenchmark } from "../benchmarks/standard.js";
import { VERSION } from "../package-files.js";
import { blindPreference } from "../run/rules/blind.js";
import { openRun } from "../run/simulated.js";

/** The examples of the benchmarks' routes, from the standard benchmark itself. */

const standard = standardBenchmark("exact-1") as BenchmarkDefinition;
const [first] = standard.runs;

export const benchmarkRequest = {
  like: "exact-1",
  seed: 2,
  instanceCount: 1,
  problems: [{ problem: "dtlz2", objectiveCount: 3 }],
};
export const heading = headingOf(standard);
export const instances = { instances: instanceViews(standard).slice(0, 1) };

export const entryRequest = { answers: "aspirations", about: "Version 1.2, with its default settings." } as const;
const counts = { done: false, finished: 0, failed: 0, restarts: 0, active: 0, missing: heading.runCount };
const progress: EntryProgress = { name: "mine", ...entryRequest, isReference: false, ...counts };
export const entry: Entry = { ...progress, runCount: heading.runCount, score: 0, runs: [] };
export const benchmark: Benchmark = {
  ...heading,
  problems: standard.problems.slice(0, 1),
  entries: [progress],
  warnings: [],
};

export const run: BenchmarkRun = {
  id: "9d1c7e52-0b3a-4f68-8a24-5e6f7b8c9d01",
  run: 1,
  status: "active",
  seed: first.publicSeed,
  problem: problemView(standard.problems[first.problem]),
  answers: "aspirations",
  maxIterations: standard.rules.maxIterations,
  maxSolutions: standard.rules.maxSolutions,
  completedIterations: 0,
  completedQueries: 0,
  preference: blindPreference(openRun(setupOf(standard, 1)).standing.preference as Preference, "aspirations"),
  warnings: [],
};

const { name, answers, isReference, finished, failed, restarts, score = 0 } = entry;
export const summary: BenchmarkSummary = {
  ...heading,
  verdict: ["mine has ended 0 of its 540 runs, so it has no rank yet."],
  version: VERSION,
  entries: [],
  incompleteEntries: [{ name, answers, isReference, finished, failed, restarts, score }],
  comparisons: [],
  cautions: [],
  notes: [],
};

export const batch = { variables: [[0.25, 0.5]] };
export const evaluations = { objectives: [[4.92, 3.08, 6.67, 1.32]], constraints: [[]], evaluationsLeft: 999 };

export const closedContest: Benchmark = {
  ...benchmark,
  ...contestWith("exact-1", "0".repeat(32)),
  name: "class",
  isStandard: false,
  like: "exact-1",
  isClosed: true,
  entries: [],
};
