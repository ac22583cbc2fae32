import type { BenchmarkSummary, IncompleteEntry, RankedEntry } from "../../api/benchmark-summary.js";
import { VERSION } from "../../package-files.js";
import { notesFrom } from "../notes.js";
import { type Contender, compareAll, headStartOf } from "./comparisons.js";
import { type BenchmarkResults, type EntryResults, entryScore } from "./results.js";
import { reachedBy, scoresOf } from "./scores.js";

/** The best reference entry that never listens. */
const CONTROL = "deaf-trained";
/** Scores that are closer than this differ only by the order of a sum. */
const TIE = 1e-9;

export type BenchmarkFigures = Omit<BenchmarkSummary, "verdict" | "cautions" | "notes">;
export type BenchmarkNote = ReturnType<typeof notesOn>[number];

/** The entries that a summary lists. A baseline that was played again is there once, as its reference entry. */
export function listedEntries({ entries }: BenchmarkResults): EntryResults[] {
  const references = new Set(entries.filter(({ isReference }) => isReference).map(({ name }) => name));
  return entries
    .filter(({ name, isReference }) => isReference || !references.has(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function analyseBenchmark(results: BenchmarkResults): { figures: BenchmarkFigures; notes: BenchmarkNote[] } {
  const { benchmark } = results;
  const listed = listedEntries(results);
  const isComplete = ({ runs }: EntryResults): boolean => runs.length === benchmark.runCount;
  const complete = listed
    .filter(isComplete)
    .map((entry) => ({ entry, name: entry.name, reached: reachedBy(entry) }))
    .map((own) => ({ ...own, scores: scoresOf(own.reached, results) }))
    .sort((a, b) => (Math.abs(a.scores.score - b.scores.score) > TIE ? b.scores.score - a.scores.score : 0));
  const entries = complete.map(({ entry, scores }): RankedEntry => {
    const rank = 1 + complete.filter((other) => other.scores.score > scores.score + TIE).length;
    return { ...declaredBy(entry), rank, ...scores };
  });
  const figures = {
    ...benchmark,
    version: VERSION,
    entries,
    incompleteEntries: listed
      .filter((entry) => !isComplete(entry))
      .map((entry) => ({ ...declaredBy(entry), score: entryScore(entry.runs, benchmark.runCount) })),
    control: entries.find(({ name, isReference }) => isReference && name === CONTROL)?.name,
    comparisons: compareAll(complete),
  };
  return { figures, notes: notesOn(results, figures, complete) };
}

function declaredBy({
  name,
  answers,
  about,
  isReference,
  restarts,
  runs,
}: EntryResults): Omit<IncompleteEntry, "score"> {
  const failed = runs.filter(({ failure }) => failure !== undefined).length;
  return { name, answers, about, isReference, finished: runs.length - failed, failed, restarts };
}

function notesOn(results: BenchmarkResults, figures: BenchmarkFigures, contenders: Contender[]) {
  const { like, runCount, secret, secretHash } = results.benchmark;
  const played = results.entries.filter(({ isReference }) => !isReference);
  const comparing = figures.entries.filter(({ answers }) => answers === "comparisons").map(({ name }) => name);
  const cautions = notesFrom("caution", {
    "not-standard": like !== undefined && { like },
    "doubtful-front": results.frontWarnings.map(({ problem, message }) => ({ problem, doubt: message })),
    "failed-runs": played.flatMap(({ name, runs }) => {
      const failures = runs.filter(({ failure }) => failure !== undefined);
      return failures.length > 0 ? { methods: [name], count: failures.length, first: failures[0] } : [];
    }),
    "runs-restarted": played.flatMap(({ name, restarts }) =>
      restarts > 0 ? { methods: [name], count: restarts } : [],
    ),
  });
  const remarks = notesFrom("remark", {
    "contest-open": secretHash !== undefined && secret === undefined && { secretHash },
    "contest-closed": secretHash !== undefined && secret !== undefined && { secretHash, secret },
    "first-iteration-lead": contenders.slice(1).flatMap((other, place) => {
      const leader = contenders[place];
      const isShown = figures.comparisons.some(
        ({ ahead, entries }) => ahead === leader.name && entries[1] === other.name,
      );
      const headStart = isShown && headStartOf(leader, other);
      return headStart ? { methods: [leader.name, other.name], ...headStart } : [];
    }),
    "unlike-answers": comparing.length > 0 && comparing.length < figures.entries.length && { methods: comparing },
    "reference-replayed": played.flatMap(({ name, runs }) => {
      const reference = results.entries.find((own) => own.isReference && own.name === name);
      if (!reference || runs.length === 0) return [];
      const stored = runs.map(({ run }) => reference.runs[run - 1]);
      const [score, storedScore] = [runs, stored].map((own) => entryScore(own, own.length));
      return { methods: [name], count: runs.length, runCount, score, storedScore };
    }),
  });
  return [...cautions, ...remarks];
}
