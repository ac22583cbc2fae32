import type { EndedRun } from "../../api/benchmarks.js";
import { sum } from "../../lists.js";
import { INFEASIBLE_ROWS } from "../../run/rules/black-box.js";
import { pairsNeeded } from "../../statistics/paired.js";
import { isCaution, notesFrom } from "../notes.js";
import { type Contender, differingRuns, headStartOf } from "./comparisons.js";
import type { Focus } from "./focus.js";
import { type BenchmarkResults, type EntryResults, entryScore, isAbsent, isContest, listedEntries } from "./results.js";
import { type BenchmarkAnalysis, type BenchmarkFigures, ranking } from "./summary.js";
import { weakSpots } from "./weak-spots.js";

export type BenchmarkNote = ReturnType<typeof benchmarkNotes>[number];

/** The cautions, and then the remarks. */
export function benchmarkNotes(results: BenchmarkResults, analysis: BenchmarkAnalysis, focus: Focus) {
  const { like, secret, secretHash } = results.benchmark;
  const inContest = isContest(results.benchmark);
  const played = results.entries.filter((entry) => !entry.isReference && !isAbsent(entry));
  // In a contest, one entrant's mishaps are part of the result, and undermine only the verdict on that entrant.
  const severityFor = ({ name }: EntryResults) =>
    !inContest || (focus.isReaders && focus.featured.includes(name)) ? "caution" : "remark";
  const notes = [
    ...notesFrom("caution", { "contest-open": secretHash !== undefined && secret === undefined && { secretHash } }),
    ...notesFrom("remark", { "did-not-take-part": absentees(results) }),
    ...notesFrom(inContest ? "remark" : "caution", { "not-standard": like !== undefined && { like } }),
    ...notesFrom("caution", {
      "standard-hidden": results.hiddenStandard && { message: results.hiddenStandard.message },
      "doubtful-front": results.frontWarnings.map(({ problem, message }) => ({ problem, doubt: message })),
      ...tooFewRuns(analysis),
    }),
    ...played.flatMap((entry) => notesFrom(severityFor(entry), mishapsOf(entry, inContest))),
    ...remarksOn(results, analysis),
    ...diagnosesOf(analysis.figures, focus),
  ];
  return [...notes.filter(isCaution), ...notes.filter((note) => !isCaution(note))];
}

function absentees({ entries }: BenchmarkResults) {
  const methods = entries.filter(isAbsent).map(({ name }) => name);
  return methods.length > 0 && { methods };
}

/** What went wrong in an entry's runs. A contest's summary is published, so it never has the text of a failure. */
function mishapsOf({ name, runs, restarts }: EntryResults, inContest: boolean) {
  const among = (isAffected: (run: EndedRun) => unknown) => {
    const affected = runs.filter(isAffected);
    const emptyIterations = sum(affected.map((run) => run.emptyIterations ?? 0));
    return affected.length > 0 && { methods: [name], count: affected.length, first: affected[0].run, emptyIterations };
  };
  const hasFailed = ({ failure, isForfeited }: EndedRun): boolean => failure !== undefined && !isForfeited;
  const failed = among(hasFailed);
  const codes = [...new Set(runs.flatMap(({ warnings = [] }) => warnings))].filter((code) => code !== INFEASIBLE_ROWS);
  const warned = among(({ warnings }) => warnings?.some((code) => codes.includes(code)));
  return {
    "failed-runs": failed && { ...failed, failure: inContest ? undefined : runs.find(hasFailed)?.failure },
    "runs-not-opened": among(({ isForfeited }) => isForfeited),
    "runs-restarted": restarts > 0 && { methods: [name], count: restarts },
    [INFEASIBLE_ROWS]: among(({ warnings }) => warnings?.includes(INFEASIBLE_ROWS)),
    "run-warnings": warned && { ...warned, codes: codes.sort() },
  };
}

/** Where it is the floor on p that keeps a lead from being shown. */
function tooFewRuns({ figures: { comparisons, runCount, instanceCount }, contenders }: BenchmarkAnalysis) {
  const needed = pairsNeeded(comparisons.length);
  const areTooFew = comparisons.length > 0 && runCount < needed;
  const named = (name: string): Contender => contenders.find((entry) => entry.name === name) as Contender;
  const pairs = comparisons
    .filter(({ ahead, interval }) => !areTooFew && ahead === undefined && interval.low > 0)
    .map(({ entries }) => ({ entries, differing: differingRuns(named(entries[0]), named(entries[1])) }))
    .filter(({ differing }) => differing < needed);
  const instancesNeeded = Math.ceil((needed * instanceCount) / runCount);
  return {
    "too-few-runs": areTooFew && { runCount, entryCount: contenders.length, needed, instancesNeeded },
    "too-few-differences": pairs.length > 0 && { pairs, needed },
  };
}

function remarksOn(results: BenchmarkResults, { figures, contenders }: BenchmarkAnalysis) {
  const { runCount, secret, secretHash, instanceCount, earlierCounts } = results.benchmark;
  const ranked = ranking(figures);
  const comparing = ranked.filter(({ answers }) => answers === "comparisons").map(({ name }) => name);
  const count = listedEntries(results).length;
  return notesFrom("remark", {
    "entries-chosen": count < results.names.length && { count, total: results.names.length },
    "benchmark-grown": earlierCounts && { counts: [...earlierCounts, instanceCount] },
    "contest-closed": secretHash !== undefined && secret !== undefined && { secretHash, secret },
    "first-iteration-lead": contenders.slice(1).flatMap((other, index) => {
      const leader = contenders[index];
      const isShown = figures.comparisons.some(
        ({ ahead, entries }) => ahead === leader.name && entries[1] === other.name,
      );
      const headStart = isShown && headStartOf(leader, other);
      return headStart ? { methods: [leader.name, other.name], ...headStart } : [];
    }),
    "unlike-answers": comparing.length > 0 && comparing.length < ranked.length && { methods: comparing },
    "reference-replayed": results.entries.flatMap(({ name, runs, isReference }) => {
      const reference = results.entries.find((entry) => entry.isReference && entry.name === name);
      if (isReference || !reference || runs.length === 0) return [];
      const stored = runs.map(({ run }) => reference.runs[run - 1]);
      const [score, storedScore] = [runs, stored].map((some) => entryScore(some, some.length));
      return { methods: [name], count: runs.length, runCount, score, storedScore };
    }),
  });
}

/** Where the reader's entries lose their points. */
function diagnosesOf(figures: BenchmarkFigures, { detailed, isReaders }: Focus) {
  const ranked = ranking(figures);
  return ranked
    .filter(({ name }) => isReaders && detailed.includes(name))
    .flatMap((entry) => {
      const { name, score, headroom } = entry;
      const rivals = ranked.filter((other) => other !== entry);
      return notesFrom("remark", {
        "weak-spots": { methods: [name], ...weakSpots(entry, rivals) },
        headroom: headroom && { methods: [name], score, ...headroom },
      });
    });
}
