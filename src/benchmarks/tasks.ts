import type { EntryResults } from "../analysis/benchmark/results.js";
import { entryScore } from "../analysis/benchmark/results.js";
import type { Benchmark, Entry, EntryProgress } from "../api/benchmarks.js";
import { EntryRequest } from "../api/benchmarks.js";
import { quoted } from "../api/words.js";
import { isNothing } from "../input/forms.js";
import { readAs } from "../input/validate.js";
import type { RawBody } from "../sessions/raw-body.js";
import { optionalJson } from "../sessions/raw-body.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { Tables } from "../store/store.js";
import { evaluateBatch, evaluateIteration } from "./black-box.js";
import type { BenchmarkPlan, Instance } from "./definition.js";
import { headingOf, instanceViews, problemView, runCountOf } from "./definition.js";
import { assemble, drawPeople } from "./people.js";
import { referenceEntries } from "./references.js";
import { planOf } from "./request.js";
import type { Move } from "./rules.js";
import { checkMove } from "./rules.js";
import { findBenchmark, findEntry, loadEntry, packBenchmark, planDigestOf, progressOf } from "./stored.js";

/** A plan as JSON, which passes between threads cheaply however large its fronts are. */
export interface PackedPlan {
  json: string;
  digest: string;
  runCount: number;
}

/** A thread draws many slices of one plan, and should not parse it or index its fronts for each. */
let last: { digest: string; plan: BenchmarkPlan } | undefined;

function unpacked({ json, digest }: PackedPlan): BenchmarkPlan {
  if (last?.digest !== digest) last = { digest, plan: JSON.parse(json) };
  return last.plan;
}

export const peopleTasks = {
  drawPeople: ({ plan, from, to }: { plan: PackedPlan; from: number; to: number }) =>
    drawPeople({ plan: unpacked(plan), from, to }),
  assemble: ({ name, plan, people }: { name: string; plan: PackedPlan; people: Instance[] }) =>
    packBenchmark(assemble(name, JSON.parse(plan.json), people)),
};

/** A request's body, for a run of the benchmark `name`. */
type RunBody = { name: string; run: number; raw: RawBody };

export const benchmarkTasks = {
  readPlan({ raw }: { raw: RawBody }): PackedPlan {
    const plan = planOf(optionalJson(raw) ?? {});
    return { json: JSON.stringify(plan), digest: planDigestOf(plan), runCount: runCountOf(plan) };
  },
  readEntry({ raw }: { raw: RawBody }): EntryRequest {
    const content = optionalJson(raw);
    return readAs(EntryRequest, isNothing(content) ? {} : content, []);
  },
  checkMove(
    { entry, run, move, withFronts }: { entry: StoredEntry; run: number; move: Move; withFronts: boolean },
    tables: Tables,
  ): void {
    checkMove(findBenchmark(tables, entry.benchmark, withFronts), run, entry.answers, move);
  },
  evaluateBatch: ({ name, run, raw }: RunBody, tables: Tables) => evaluateBatch(findBenchmark(tables, name), run, raw),
  evaluateIteration: ({ name, run, raw }: RunBody, tables: Tables) =>
    evaluateIteration(findBenchmark(tables, name), run, raw),
  benchmark(name: string, tables: Tables): string {
    const benchmark = findBenchmark(tables, name);
    const references = referenceEntries(name).filter((own) => !tables.entries.byName(name, own.name));
    const entries = [
      ...tables.entries.of(name).map((entry) => progressOf(tables, entry)),
      ...references.map(asProgress),
    ];
    const warnings = benchmark.problems.flatMap(({ name, frontWarnings = [] }) =>
      frontWarnings.map(({ code, message }) => ({ code, message: `${quoted(name)}: ${message}` })),
    );
    entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    const problems = benchmark.problems.map(problemView);
    return JSON.stringify({ ...headingOf(benchmark), problems, entries, warnings } satisfies Benchmark);
  },
  instances: (name: string, tables: Tables): string =>
    JSON.stringify({ instances: instanceViews(findBenchmark(tables, name)) }),
  entry({ benchmark, name }: { benchmark: string; name: string }, tables: Tables): string {
    const runCount = findBenchmark(tables, benchmark).runs.length;
    const isStored = tables.entries.byName(benchmark, name) !== undefined;
    const reference = isStored ? undefined : referenceEntries(benchmark).find((own) => own.name === name);
    const { runs } = reference ?? loadEntry(tables, findEntry(tables, benchmark, name));
    const progress = reference ? asProgress(reference) : progressOf(tables, findEntry(tables, benchmark, name));
    return JSON.stringify({ ...progress, runCount, score: entryScore(runs, runCount), runs } satisfies Entry);
  },
};

function asProgress({ runs, ...reference }: EntryResults): EntryProgress {
  return { ...reference, done: true, finished: runs.length, failed: 0, active: 0, missing: 0 };
}
