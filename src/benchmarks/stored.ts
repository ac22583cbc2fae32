import { LRUCache } from "lru-cache";
import type { EntryResults } from "../analysis/benchmark/results.js";
import { canonicalJson } from "../analysis/canonical-json.js";
import type { EndedRun, EntryProgress } from "../api/benchmarks.js";
import { BENCHMARK_LIMITS } from "../api/benchmarks.js";
import { overLimit, Refusal } from "../api/refusal.js";
import { regretsOf } from "../indicators/regret.js";
import { groupedBy } from "../lists.js";
import { INFEASIBLE_ROWS } from "../run/rules/black-box.js";
import { HIDDEN_WARNINGS } from "../run/rules/blind.js";
import { sha256 } from "../sha256.js";
import type { PackedBenchmark, StoredEntry } from "../store/benchmarks.js";
import type { Tables } from "../store/store.js";
import { listed, quoted } from "../text/words.js";
import type { BenchmarkDefinition, BenchmarkPlan } from "./definition.js";
import { headingOf, isBlackBox } from "./definition.js";
import { referencesOf } from "./references.js";
import { STANDARD_NAMES, standardBenchmark } from "./standard.js";

/** Benchmarks and entries between the database and plain data. */

/** Parsing a large one takes time, and so does indexing its fronts, so each connection keeps the last few. */
const kept = new WeakMap<Tables, LRUCache<string, BenchmarkDefinition>>();

/** The result of a run that nobody opened before its contest closed. */
const NOT_OPENED = "The contest closed before it was opened";

/** The digest leaves a contest's secret out, so that the same request joins the contest. */
export function planDigestOf({ like, seed, contest, rules, instanceCount, problems }: BenchmarkPlan): string {
  const content = [
    like,
    contest ? [contest.practice] : seed,
    rules,
    instanceCount,
    problems.map(({ frontWarnings: _, ...problem }) => problem),
  ];
  return sha256(canonicalJson(content));
}

export function packBenchmark(benchmark: BenchmarkDefinition): PackedBenchmark {
  const { name, problems, contest } = benchmark;
  return {
    name,
    planDigest: planDigestOf(benchmark),
    heading: JSON.stringify(headingOf(benchmark)),
    definition: JSON.stringify({ ...benchmark, problems: problems.map(({ paretoFront: _, ...problem }) => problem) }),
    fronts: JSON.stringify(problems.map(({ paretoFront }) => paretoFront)),
    isClosed: contest ? +contest.isClosed : null,
  };
}

/** The standards that no benchmark of the user's hides. */
export function standardNamesIn({ benchmarks }: Tables): string[] {
  return STANDARD_NAMES.filter((name) => benchmarks.keyOf(name) === undefined);
}

/** Users' own fronts are read only `withFronts`, which belongs on a thread. Callers must not change the result. */
export function findBenchmark(tables: Tables, name: string, withFronts = false): BenchmarkDefinition {
  const version = tables.benchmarks.versionOf(name);
  if (version === undefined) {
    const standard = standardBenchmark(name);
    if (standard) return standard;
    const advice = `The standard ones are ${listed(STANDARD_NAMES)}; GET /v1/benchmarks lists all.`;
    throw new Refusal(404, "benchmark-not-found", `There is no benchmark ${quoted(name)}. ${advice}`);
  }
  const cache = kept.get(tables) ?? new LRUCache<string, BenchmarkDefinition>({ max: 8 });
  const cacheKey = `${version} ${withFronts}`;
  const benchmark = cache.get(cacheKey) ?? parsed(tables, name, withFronts);
  kept.set(tables, cache.set(cacheKey, benchmark));
  return benchmark;
}

function parsed({ benchmarks }: Tables, name: string, withFronts: boolean): BenchmarkDefinition {
  const benchmark: BenchmarkDefinition = JSON.parse(benchmarks.column(name, "definition") as string);
  const fronts: (number[][] | null)[] = withFronts ? JSON.parse(benchmarks.column(name, "fronts") as string) : [];
  for (const [index, front] of fronts.entries()) if (front) benchmark.problems[index].paretoFront = front;
  return benchmark;
}

export function findEntry(tables: Tables, benchmark: string, name: string): StoredEntry {
  findBenchmark(tables, benchmark);
  const entry = tables.entries.byName(benchmark, name);
  if (entry) return entry;
  const detail = `The benchmark ${quoted(benchmark)} has no entry ${quoted(name)} on this server. PUT the entry first.`;
  throw new Refusal(404, "entry-not-found", detail);
}

export function progressOf(tables: Tables, entry: StoredEntry): EntryProgress {
  const { key, name, answers, about } = entry;
  const { runs, contest } = findBenchmark(tables, entry.benchmark);
  const instanceCount = runs.length;
  const {
    finished = 0,
    failed = 0,
    active = 0,
    missing = instanceCount,
  } = tables.studies.progress({ key, instanceCount })[0] ?? {};
  const forfeited = contest?.isClosed ? missing : 0;
  return {
    name,
    answers,
    about,
    isReference: false,
    done: active + missing === forfeited,
    finished,
    failed: failed + forfeited,
    restarts: restartsOf(tables, entry),
    active,
    missing: missing - forfeited,
  };
}

export function restartsOf({ studies }: Tables, { key }: StoredEntry): number {
  return studies.restarts(key)[0]?.count ?? 0;
}

/** The results of the runs that have ended. */
export function loadEntry(tables: Tables, entry: StoredEntry): EntryResults {
  const benchmark = findBenchmark(tables, entry.benchmark);
  const { rules, runs } = benchmark;
  const ofQueries = groupedBy(tables.entries.queryWarnings(entry.key), ({ run }) => run);
  const byRun = groupedBy(tables.entries.iterations(entry.key), ({ run }) => run);
  const ended = [...byRun].map(([run, iterations]): EndedRun => {
    const scores = iterations.map(({ score }) => score ?? undefined);
    const codes = iterations.flatMap(({ warnings }) => warnings?.split(",") ?? []);
    const told = [
      ...codes.filter((code) => isToldToMethod(code, isBlackBox(benchmark))),
      ...(ofQueries.get(run) ?? []).map(({ code }) => code),
    ];
    return {
      run,
      regrets: regretsOf(scores, runs[run - 1], rules.maxIterations),
      failure: iterations[0].failure ?? undefined,
      warnings: told.length > 0 ? [...new Set(told)].sort() : undefined,
      emptyIterations: iterations.filter(({ iteration, score }) => iteration && score === null).length || undefined,
    };
  });
  const { name, answers, about } = entry;
  const restarts = restartsOf(tables, entry);
  return { name, answers, about, isReference: false, restarts, runs: withForfeits(benchmark, ended) };
}

/** A run also stores the warnings that its rules keep from the method. */
function isToldToMethod(code: string, inBlackBox: boolean): boolean {
  return inBlackBox ? code === INFEASIBLE_ROWS : !HIDDEN_WARNINGS.includes(code);
}

/** Closing a contest ends all its runs. A run that was never opened has no session, and scores 0. */
function withForfeits({ contest, rules, runs }: BenchmarkDefinition, ended: EndedRun[]): EndedRun[] {
  if (!contest?.isClosed) return ended;
  const played = new Map(ended.map((result) => [result.run, result]));
  return runs.map((scale, index) => {
    const run = index + 1;
    const regrets = regretsOf([], scale, rules.maxIterations);
    return played.get(run) ?? { run, regrets, failure: NOT_OPENED, isForfeited: true };
  });
}

/** Refuses a new run or entry, or a change to one, in a contest that has closed. */
export function checkNotClosed(tables: Tables, name: string): void {
  if (findBenchmark(tables, name).contest?.isClosed)
    throw new Refusal(409, "contest-closed", `The contest ${quoted(name)} has closed, so nothing more can be played.`);
}

/** Refuses a new entry under a name that is not free, or beyond the limit. */
export function checkNewEntry(tables: Tables, { benchmark, name, isBaseline }: Omit<StoredEntry, "key">): void {
  if (!isBaseline && referencesOf(findBenchmark(tables, benchmark)).some((reference) => reference.name === name))
    throw new Refusal(
      409,
      "entry-conflict",
      `${quoted(name)} is a reference entry of ${benchmark}. Choose another name.`,
    );
  if (tables.entries.of(benchmark).length >= BENCHMARK_LIMITS.entries)
    throw overLimit("/entry", `The limit is ${BENCHMARK_LIMITS.entries} entries in a benchmark. Delete one.`);
}
