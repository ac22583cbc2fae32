import type { EntryResults } from "../analysis/benchmark/results.js";
import { entryScore } from "../analysis/benchmark/results.js";
import type { Benchmark, Entry, EntryProgress } from "../api/benchmarks.js";
import { BenchmarkGrowthRequest, EntryRequest } from "../api/benchmarks.js";
import type { RawBody } from "../input/raw-body.js";
import { optionalFields, optionalJson, readingBody, timeToExpand } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import type { Tables } from "../store/store.js";
import { timeToCount } from "../suites/tasks.js";
import { quoted } from "../text/words.js";
import { estimated } from "../work/work.js";
import type { BenchmarkDefinition, BenchmarkPlan, Contest, Instance } from "./definition.js";
import { headingOf, instanceViews, isBlackBox, problemView, runCountOf } from "./definition.js";
import { assemble, drawPeople, keepingRuns } from "./people.js";
import { referencesOf } from "./references.js";
import { grownPlan, planOf } from "./request.js";
import { hiddenStandard } from "./standard.js";
import { findBenchmark, findEntry, loadEntry, packBenchmark, planDigestOf, progressOf } from "./stored.js";

/** A plan as JSON, which passes between threads cheaply however large its fronts are. */
export interface PackedPlan {
  json: string;
  digest: string;
  instanceCount: number;
  runCount: number;
  contest?: Contest;
}

function packed(plan: BenchmarkPlan): PackedPlan {
  const { instanceCount, contest } = plan;
  return { json: JSON.stringify(plan), digest: planDigestOf(plan), instanceCount, runCount: runCountOf(plan), contest };
}

/** A thread draws many slices of one plan, and should not parse it or index its fronts for each. */
let last: { json: string; plan: BenchmarkPlan } | undefined;

/** Not by the digest, which two contests with different secrets can share. */
function unpacked({ json }: PackedPlan): BenchmarkPlan {
  if (last?.json !== json) last = { json, plan: JSON.parse(json) };
  return last.plan;
}

export const peopleTasks = {
  drawPeople: ({ plan, from, to }: { plan: PackedPlan; from: number; to: number }) =>
    drawPeople({ plan: unpacked(plan), from, to }),
  /** `before` is the benchmark that grows into this one. */
  assemble({
    name,
    plan,
    people,
    before,
  }: {
    name: string;
    plan: PackedPlan;
    people: Instance[];
    before?: BenchmarkDefinition;
  }) {
    const benchmark = assemble(name, JSON.parse(plan.json), people);
    return packBenchmark(before ? keepingRuns(before, benchmark) : benchmark);
  },
  /** The plan's digest if it had another number of instances. */
  digestWith: ({ plan, instanceCount }: { plan: PackedPlan; instanceCount: number }) =>
    planDigestOf({ ...unpacked(plan), instanceCount }),
};

export const benchmarkTasks = {
  readPlan: estimated({
    run: ({ raw }: { raw: RawBody }): PackedPlan => packed(planOf(optionalJson(raw) ?? {})),
    milliseconds: timeToExpand,
  }),
  readGrowth: readingBody(
    ({ raw }: { raw: RawBody }): number => readAs(BenchmarkGrowthRequest, optionalJson(raw) ?? {}, []).instanceCount,
  ),
  /** Reads the fronts, which can be large. */
  grownPlan: estimated({
    run: ({ name, instanceCount }: { name: string; instanceCount: number }, tables: Tables): PackedPlan =>
      packed(grownPlan(findBenchmark(tables, name, true), instanceCount)),
    milliseconds: () => Infinity,
  }),
  readEntry: readingBody(({ raw }: { raw: RawBody }): EntryRequest => readAs(EntryRequest, optionalFields(raw), [])),
  /** `entrant` is the entry of the token that asks. */
  benchmark: estimated({
    run({ name, entrant }: { name: string; entrant?: string }, tables: Tables): string {
      const benchmark = findBenchmark(tables, name);
      const isShown = (entry: { name: string }): boolean => entrant === undefined || entry.name === entrant;
      const references = referencesOf(benchmark).filter(
        (entry) => isShown(entry) && !tables.entries.byName(name, entry.name),
      );
      const entries = [
        ...tables.entries
          .of(name)
          .filter(isShown)
          .map((entry) => progressOf(tables, entry)),
        ...references.map(asProgress),
      ];
      const warnings = benchmark.problems.flatMap(({ name, frontWarnings = [] }) =>
        frontWarnings.map(({ code, message }) => ({ code, message: `${quoted(name)}: ${message}` })),
      );
      warnings.unshift(...hiddenStandard(benchmark));
      entries.sort((a, b) => (a.name < b.name ? -1 : 1));
      // A run's ideal and nadir would tell which of them is in its black box.
      const problems = entrant !== undefined && isBlackBox(benchmark) ? [] : benchmark.problems.map(problemView);
      return JSON.stringify({ ...headingOf(benchmark), problems, entries, warnings } satisfies Benchmark);
    },
    milliseconds: ({ name, entrant }, tables) =>
      timeToCount(countRuns(tables, name) * (entrant ? 1 : tables.entries.of(name).length)),
  }),
  instances: estimated({
    run: (name: string, tables: Tables): string =>
      JSON.stringify({ instances: instanceViews(findBenchmark(tables, name)) }),
    milliseconds: (name, tables) => countRuns(tables, name) / 200,
  }),
  entry: estimated({
    run(
      { benchmark, name, isEntrant }: { benchmark: string; name: string; isEntrant: boolean },
      tables: Tables,
    ): string {
      const { runs: people, contest } = findBenchmark(tables, benchmark);
      const runCount = people.length;
      if (isEntrant && contest && !contest.isClosed)
        return JSON.stringify({ ...progressOf(tables, findEntry(tables, benchmark, name)), runCount } satisfies Entry);
      const isStored = tables.entries.byName(benchmark, name) !== undefined;
      const reference = isStored
        ? undefined
        : referencesOf(findBenchmark(tables, benchmark)).find((entry) => entry.name === name);
      const { runs } = reference ?? loadEntry(tables, findEntry(tables, benchmark, name));
      const progress = reference ? asProgress(reference) : progressOf(tables, findEntry(tables, benchmark, name));
      return JSON.stringify({ ...progress, runCount, score: entryScore(runs, runCount), runs } satisfies Entry);
    },
    milliseconds: ({ benchmark }, tables) => countRuns(tables, benchmark) / 50,
  }),
};

function asProgress({ name, answers, about, isReference, restarts, runs }: EntryResults): EntryProgress {
  const progress = { done: true, finished: runs.length, failed: 0, active: 0, missing: 0 };
  return { name, answers, about, isReference, restarts, ...progress };
}

function countRuns(tables: Tables, benchmark: string): number {
  return findBenchmark(tables, benchmark).runs.length;
}
