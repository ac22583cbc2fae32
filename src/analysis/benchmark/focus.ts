import { type BenchmarkResults, isContest } from "./results.js";
import { type BenchmarkFigures, byProgress, ranking } from "./summary.js";

/** How many entries a verdict speaks of: of one user's, and of a contest's or of the baselines. */
const MOST = { ofUser: 10, ofOthers: 3 };
/** A verdict says more than the score and the rank of this many entries. */
const MOST_DETAILED = 3;

/** Whom a summary is about. */
export interface Focus {
  /** The entries that the verdict speaks of, best first. */
  featured: string[];
  /** The first few of those that have a rank. */
  detailed: string[];
  /** Whether `featured` are the reader's entries. The leaders of a contest and the baselines are not. */
  isReaders: boolean;
  /** How many of the reader's entries the verdict has no room for. */
  unmentioned: number;
}

/** `chosen` is the entry that the reader asked about, or whose token the reader holds. */
export function focusOf(results: BenchmarkResults, figures: BenchmarkFigures, chosen: string | undefined): Focus {
  const ranked = ranking(figures);
  const listed = [...ranked, ...byProgress(figures)];
  const users = listed.filter(({ isReference, isBaseline }) => !isReference && !isBaseline).map(({ name }) => name);
  const isPlayedHere = (name: string): boolean =>
    results.entries.some((entry) => entry.name === name && !entry.isReference);
  const readers = chosen === undefined ? (isContest(figures) ? [] : users) : [chosen];
  const others = users.length > 0 ? users : listed.map(({ name }) => name).filter(isPlayedHere);
  const isReaders = readers.length > 0;
  const featured = isReaders ? readers.slice(0, MOST.ofUser) : others.slice(0, MOST.ofOthers);
  const detailed = featured.filter((name) => ranked.some((entry) => entry.name === name)).slice(0, MOST_DETAILED);
  return { featured, detailed, isReaders, unmentioned: Math.max(0, readers.length - MOST.ofUser) };
}
