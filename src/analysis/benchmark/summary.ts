import type { BenchmarkSummary, IncompleteEntry, RankedEntry } from "../../api/benchmark-summary.js";
import { VERSION } from "../../package-files.js";
import { type Contender, compareAll } from "./comparisons.js";
import { partsOf } from "./parts.js";
import { type BenchmarkResults, type EntryResults, entryScore, isAbsent, listedEntries } from "./results.js";
import { reachedBy, scoresOf, TIE } from "./scores.js";

/** The best reference entry that never listens. */
const CONTROL = "deaf-trained";

export type BenchmarkFigures = Omit<BenchmarkSummary, "verdict" | "cautions" | "notes">;

export interface BenchmarkAnalysis {
  figures: BenchmarkFigures;
  /** The entries that are compared, best first. */
  contenders: Contender[];
}

export function analyseBenchmark(results: BenchmarkResults): BenchmarkAnalysis {
  const { benchmark } = results;
  const parts = partsOf(results);
  const listed = listedEntries(results);
  const isComplete = ({ runs }: EntryResults): boolean => runs.length === benchmark.runCount;
  const complete = listed
    .filter(isComplete)
    .map((entry) => {
      const reached = reachedBy(entry);
      return { entry, name: entry.name, reached, scores: scoresOf(reached, parts, entry.headroom) };
    })
    .sort((a, b) => (Math.abs(a.scores.score - b.scores.score) > TIE ? b.scores.score - a.scores.score : 0));
  const entries = complete.map(({ entry, scores }): RankedEntry => {
    const rank = 1 + complete.filter((other) => other.scores.score > scores.score + TIE).length;
    return { ...declaredBy(entry), rank, isAbsent: isAbsent(entry) || undefined, ...scores };
  });
  const contenders = complete.filter(({ entry }) => !isAbsent(entry));
  const figures = {
    ...benchmark,
    version: VERSION,
    entries,
    incompleteEntries: listed
      .filter((entry) => !isComplete(entry))
      .map((entry) => ({ ...declaredBy(entry), score: entryScore(entry.runs, benchmark.runCount) })),
    control: entries.find(({ name, isReference }) => isReference && name === CONTROL)?.name,
    comparisons: compareAll(contenders, parts),
  };
  return { figures, contenders };
}

function declaredBy({ runs, headroom: _, ...declared }: EntryResults): Omit<IncompleteEntry, "score"> {
  const failed = runs.filter(({ failure }) => failure !== undefined).length;
  return { ...declared, finished: runs.length - failed, failed };
}

/** The entries of the tables and charts, best first: all that are complete and took part. */
export function ranking({ entries }: Pick<BenchmarkFigures, "entries">): RankedEntry[] {
  return entries.filter((entry) => !entry.isAbsent);
}

/** The entries with runs still to play, by how many they have ended and then by score. */
export function byProgress({ incompleteEntries }: Pick<BenchmarkFigures, "incompleteEntries">): IncompleteEntry[] {
  return incompleteEntries.toSorted((a, b) => b.finished + b.failed - (a.finished + a.failed) || b.score - a.score);
}
