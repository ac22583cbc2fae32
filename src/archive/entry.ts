import { entryScore } from "../analysis/benchmark/results.js";
import { meanHeadroom } from "../analysis/benchmark/scores.js";
import type { EntrySubject } from "../api/archive.js";
import type { Headroom } from "../api/benchmark-summary.js";
import { BenchmarkRules } from "../api/benchmarks.js";
import { Refusal } from "../api/refusal.js";
import { closed } from "../benchmarks/contests.js";
import type { BenchmarkDefinition, ProblemRecord } from "../benchmarks/definition.js";
import { digestOf, includesRunsOf, setupOf } from "../benchmarks/definition.js";
import { headroomOf } from "../benchmarks/headroom.js";
import { buildBenchmark } from "../benchmarks/people.js";
import { choicesIn, planOf } from "../benchmarks/request.js";
import { benchmarkRules } from "../benchmarks/rules.js";
import { RESERVED_NAMES, standardBenchmark } from "../benchmarks/standard.js";
import { checkNewEntry, findBenchmark, findEntry, loadEntry, packBenchmark, restartsOf } from "../benchmarks/stored.js";
import { TARGETS, targetScore } from "../indicators/regret.js";
import { isRecord } from "../input/json-schema.js";
import { readAs } from "../input/validate.js";
import { sha256 } from "../sha256.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { Tables } from "../store/store.js";
import { fixed } from "../text/numbers.js";
import { counted, grouped, quoted } from "../text/words.js";
import type { Audit } from "./audit.js";
import { LAST_DIGITS } from "./audit.js";
import type { Line } from "./format.js";
import { damaged, LINES } from "./format.js";
import type { Counts, Restoration } from "./restore-run.js";
import { restoreRun } from "./restore-run.js";
import { runLines } from "./run-lines.js";

/** An entry of a benchmark as an archive: the benchmark, the entry, its runs that have ended, and its score. */

/** A contest's archives are published, and the text of a failure can hold an entrant's paths and data. */
const WITHHELD = "The run failed. A contest does not publish the reason.";

export function* entryLines(tables: Tables, { benchmark, name }: EntrySubject): Iterable<Line> {
  const entry = findEntry(tables, benchmark, name);
  const { contest } = findBenchmark(tables, benchmark);
  if (contest?.isClosed === false)
    throw new Refusal(
      409,
      "contest-open",
      `An archive holds the secret of ${quoted(benchmark)}. Close the contest first.`,
    );
  yield { type: "benchmark", definition: { ...findBenchmark(tables, benchmark, true) } };
  yield { type: "entry", answers: entry.answers, about: entry.about, restarts: restartsOf(tables, entry) };
  for (const run of tables.studies.runs(entry.key).filter(({ status }) => status !== "active")) {
    for (const line of runLines(tables, benchmark, run))
      yield contest && line.type === "run" && line.failure !== undefined ? { ...line, failure: WITHHELD } : line;
  }
  yield { type: "summary", summary: { ...entrySummary(tables, entry, true) } };
}

interface EntrySummary {
  digest: string;
  runCount: number;
  targetScore: number;
  /** As `targetScore`, from 0 to 1. */
  headroom?: Headroom;
  runs: object[];
}

function entrySummary(tables: Tables, entry: StoredEntry, withHeadroom: boolean): EntrySummary {
  const { digest, runs: people } = findBenchmark(tables, entry.benchmark);
  const { runs } = loadEntry(tables, entry);
  const headroom = withHeadroom && runs.length === people.length ? headroomOf(tables, entry) : undefined;
  return {
    digest,
    runCount: people.length,
    targetScore: entryScore(runs, people.length) / 100,
    headroom: headroom && meanHeadroom(headroom, 1),
    runs: runs.map(({ run, regrets }) => ({ run, regrets, targetScore: targetScore(regrets) })),
  };
}

function headroomInWords({ ifConverged, ifBestEvaluatedShown: ifBest }: Headroom): string {
  const converged = `With its shown solutions moved onto the front it would score ${fixed(100 * ifConverged)}.`;
  if (ifBest === undefined) return converged;
  return `${converged} With the best that it evaluated it would score ${fixed(100 * ifBest)}, by the file's word: the evaluated points are not recorded.`;
}

/** Reads all of an entry that follows the first line. Every run must keep the rules. `before` may refuse the entry. */
export async function restoreEntry(
  restoration: Restoration,
  name: string,
  counts: Counts,
  before?: (subject: EntrySubject, benchmark: BenchmarkDefinition) => void,
): Promise<{ subject: EntrySubject; score: number; verdict: string[] }> {
  const { reader, store, audit } = restoration;
  const { definition } = await reader.take("benchmark");
  if (typeof definition.name !== "string" || typeof definition.digest !== "string")
    throw damaged(`Line ${reader.line} is not valid. The benchmark's name and digest must be text.`);
  const benchmark = reader.at(() => checkedBenchmark(definition, audit));
  const subject = { kind: "entry", benchmark: benchmark.name, name } as const;
  before?.(subject, benchmark);
  if (benchmark.like !== undefined) store.benchmarks.insert(packBenchmark(benchmark));
  const { answers, about, restarts } = await reader.take("entry");
  const entry = store.entries.insert({ benchmark: benchmark.name, name, answers, about, isBaseline: false });
  if (restarts > 0) store.studies.setRestarts(entry.key, [{ method: name, count: restarts }]);

  while ((await reader.peek()) === "run") {
    await restoreRun(restoration, counts, {
      key: entry.key,
      owner: { study: benchmark.name, method: name },
      setupOf({ instance, status, rankings }) {
        if (instance > benchmark.runs.length) throw damaged(`The benchmark has no run ${instance}.`);
        if (status === "active" || rankings > 0)
          throw damaged("An entry's archive has only runs that have ended, with no rankings.");
        return setupOf(benchmark, instance);
      },
      rulesOf: (run) => benchmarkRules(benchmark, run, answers),
    });
  }
  const { summary } = await reader.take("summary");
  // Files before format 3 have no headroom.
  const computed = entrySummary(store, entry, summary.headroom !== undefined);
  // A regret is a difference of two scores, as a share of a typical one. A projection is found by a search, which another
  // version of Node may end on the other side of one target.
  const oneTarget = 1 / (TARGETS.length * computed.runCount);
  audit.compare(`The score of ${quoted(name)}`, summary, computed, (path) =>
    path.at(-1) === "ifConverged" ? 1.001 * oneTarget : 1e-6,
  );
  const score = 100 * computed.targetScore;
  const missing = computed.runCount - computed.runs.length;
  const verdict = [
    `${quoted(name)} scores ${score.toFixed(1)} on ${quoted(benchmark.name)}, whose digest is ${benchmark.digest}.`,
    ...(computed.headroom ? [headroomInWords(computed.headroom)] : []),
    ...(benchmark.like === undefined ? [] : [`That is not a standard benchmark, but one like ${benchmark.like}.`]),
    ...(benchmark.contest
      ? [
          `It is a contest. Its people follow from the secret in the file, whose SHA-256 is ${benchmark.contest.secretHash}. Compare that with the hash that was announced, and the score with the published one.`,
        ]
      : []),
    ...(missing > 0
      ? [`It is incomplete: ${counted(missing, "run")} of ${grouped(computed.runCount)} had not ended, and count as 0.`]
      : []),
    ...(restarts > 0 ? [`Runs were cut off and started afresh ${counted(restarts, "time")}.`] : []),
  ];
  return { subject, score, verdict };
}

/** A standard must be this version's own. The people of any other are drawn again. */
function checkedBenchmark(recorded: Record<string, unknown>, audit: Audit): BenchmarkDefinition {
  const { name, like, seed, rules, instanceCount, earlierCounts, problems, digest } = recorded;
  const isStandard = like === undefined || RESERVED_NAMES.includes(String(name));
  const standard = isStandard ? standardBenchmark(String(name)) : undefined;
  if (standard && standard.digest !== digest) throw otherDigest(standard, String(digest));
  const { name: valid } = readAs(LINES.archive, { format: 1, version: "", node: "", kind: "entry", name }, []);
  const requested = (Array.isArray(problems) ? problems : []).map((problem: Partial<ProblemRecord> | null) => {
    const { name, ...fields } = problem ?? {};
    return fields.paretoFront ? { ...fields, label: name } : { problem: name, objectiveCount: fields.ideal?.length };
  });
  const { secret, practice } = contestIn(recorded) ?? {};
  const request = { like, seed, instanceCount, problems: requested, secret: secret !== undefined, practice };
  const drawAgain = (): BenchmarkDefinition => {
    const plan = planOf(
      structuredClone({ ...request, ...choicesIn(readAs(BenchmarkRules, structuredClone(rules), [])) }),
      secret,
    );
    const growths = Array.isArray(earlierCounts) && {
      earlierCounts: earlierCounts.filter(Number.isInteger).slice(0, plan.instanceCount),
    };
    return closed(buildBenchmark(valid, { ...plan, ...growths }));
  };
  const known = standard ?? drawAgain();
  const [theirs, ours] = [recorded as unknown as BenchmarkDefinition, known].map((whole) => ({
    ...whole,
    digest: undefined,
  }));
  audit.compare(`The benchmark ${quoted(valid)}`, theirs, ours, (path, computed) =>
    /seed$/i.test(String(path.at(-1))) ? 0 : LAST_DIGITS * Math.max(1, Math.abs(computed)),
  );
  // Another version of Node may have rounded a last digit otherwise, so the recorded numbers stay.
  if (digestOf(theirs) !== digest)
    throw damaged("The benchmark's digest is not that of its rules, problems and people.");
  return standard ?? { ...theirs, digest };
}

function contestIn({ contest }: Record<string, unknown>): { secret: string; practice: unknown } | undefined {
  if (contest === undefined) return undefined;
  const { secret, secretHash, practice } = isRecord(contest) ? contest : ({} as Record<string, unknown>);
  if (typeof secret === "string" && sha256(secret) === secretHash) return { secret, practice };
  throw damaged("The contest's secret does not have the SHA-256 that is recorded with it.");
}

/** Refuses an entry that cannot join those of this database. */
export function checkEntryFits(tables: Tables, { benchmark, name }: EntrySubject, recorded: BenchmarkDefinition): void {
  // A user's benchmark may take a standard's name, unless the standard has been played here.
  const isNew = recorded.like !== undefined && tables.benchmarks.keyOf(benchmark) === undefined;
  if (isNew && tables.entries.of(benchmark).length === 0) return;
  const known = findBenchmark(tables, benchmark);
  if (!includesRunsOf(known, recorded)) throw otherDigest(known, recorded.digest);
  checkNewEntry(tables, { benchmark, name, answers: "aspirations", isBaseline: false });
  if (tables.benchmarks.wasClosedHere(benchmark)) {
    const reason = `The contest ${quoted(benchmark)} was held here and has closed. Its secret is public, so no entry can join it.`;
    throw new Refusal(409, "contest-closed", `${reason} Import into another database.`);
  }
  if (!tables.entries.byName(benchmark, name)) return;
  const detail = `The benchmark ${quoted(benchmark)} has an entry ${quoted(name)} already, so nothing was imported. Import under another name with --as (over HTTP, ?as=), or delete it first.`;
  throw new Refusal(409, "entry-conflict", detail);
}

function otherDigest({ name, digest }: BenchmarkDefinition, recorded: string): Refusal {
  const digests = `its digest is ${recorded.slice(0, 12)}… in the file, and ${digest.slice(0, 12)}… here`;
  return new Refusal(
    409,
    "benchmark-conflict",
    `The entry was played on another benchmark ${quoted(name)}: ${digests}. Their scores do not compare.`,
  );
}
