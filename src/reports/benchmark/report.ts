import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import { analyseBenchmark } from "../../analysis/benchmark/summary.js";
import type { BenchmarkOptions, BenchmarkSummary } from "../../api/benchmark-summary.js";
import { Refusal } from "../../api/refusal.js";
import { suggestion } from "../../input/path.js";
import { counted, grouped, listed, quoted, withParameters } from "../../text/words.js";
import { noticeOf, noticesOf } from "../notes.js";
import type { Report, Table } from "../report.js";
import { BENCHMARK_WORDING } from "./notes.js";
import { incompleteTable, pairTable, partsTable, scoreTable } from "./tables.js";
import { benchmarkVerdict } from "./verdict.js";

/** The verdict has a sentence for each featured entry. */
const MOST_FEATURED = 3;
/** Enough of a digest to tell benchmarks apart, and short enough for a column of a paper. */
const DIGEST_SHOWN = 12;

export interface BenchmarkFindings {
  summary: Omit<BenchmarkSummary, "verdict">;
  report: Report;
  /** The entries that the verdict is about. */
  featured: string[];
}

export function benchmarkFindings(results: BenchmarkResults, options: BenchmarkOptions): BenchmarkFindings {
  const { figures, notes } = analyseBenchmark(results);
  const summary = { ...figures, ...noticesOf(notes, (note) => noticeOf(BENCHMARK_WORDING, note)) };
  const featured = featuredIn(summary, results, options);
  return { summary, report: benchmarkReport(summary, results, featured), featured };
}

function featuredIn(
  summary: BenchmarkFindings["summary"],
  results: BenchmarkResults,
  { entry }: BenchmarkOptions,
): string[] {
  const names = [...summary.entries, ...summary.incompleteEntries].map(({ name }) => name);
  if (entry === undefined) {
    const isPlayed = (name: string): boolean => results.entries.some((own) => own.name === name && !own.isReference);
    // Baselines that were only played again come after the user's own entries.
    const isReplay = (name: string): number => +results.entries.some((own) => own.name === name && own.isReference);
    return names
      .filter(isPlayed)
      .sort((a, b) => isReplay(a) - isReplay(b))
      .slice(0, MOST_FEATURED);
  }
  if (names.includes(entry)) return [entry];
  throw new Refusal(404, "entry-not-found", `There is no entry ${quoted(entry)}. ${suggestion(entry, names)}`);
}

function benchmarkReport(summary: BenchmarkFindings["summary"], results: BenchmarkResults, featured: string[]): Report {
  const { name, rules, entries, cautions, notes, digest, seed } = summary;
  const withRows = (...tables: Table[]): Table[] => tables.filter(({ rows }) => rows.length > 0);
  const problemCount = new Set(results.instances.map(({ problem, objectiveCount }) => `${objectiveCount} ${problem}`))
    .size;
  const declarations = entries.flatMap(({ name, about, isReference }) =>
    about && !isReference && featured.includes(name) ? `About ${name}: ${about}` : [],
  );
  const sections = [
    {
      heading: "Where the score comes from",
      tables: withRows(
        partsTable(
          "Scores by the number of objectives",
          entries,
          (own) => own.byObjectiveCount,
          (part) => counted(part.objectiveCount, "objective"),
        ),
      ),
    },
    {
      heading: "By value function, horizon and problem",
      tables: withRows(
        partsTable(
          "Scores by value function",
          entries,
          (own) => own.byValueFunction,
          (part) => part.valueFunction,
        ),
        partsTable(
          "Scores of the first iterations alone",
          entries,
          (own) => own.withinIterations,
          (part) => `Within ${part.iterations}`,
        ),
        partsTable(
          "Scores by problem",
          entries,
          (own) => own.byProblem,
          (part) => part.problem,
        ),
      ),
      isReference: true,
    },
    { heading: "Entry against entry", tables: withRows(pairTable(summary, featured)), isReference: true },
  ];
  return {
    title: `Benchmark ${name}`,
    setup: {
      Runs: `${grouped(summary.runCount)}, on ${counted(problemCount, "problem")}`,
      "A run": `${counted(rules.maxIterations, "iteration")} of at most ${counted(rules.maxSolutions, "solution")}`,
      ...(rules.maxEvaluations && {
        Evaluations: `At most ${grouped(rules.maxEvaluations)} an iteration, counted by the server`,
      }),
      "Decision maker": withParameters(rules.decisionMaker),
      "Value functions": listed(rules.valueFunctions.map(withParameters)),
      ...(seed !== undefined && { Seed: String(seed) }),
      Digest: digest.slice(0, DIGEST_SHOWN),
    },
    cautions: cautions.map(({ message }) => message),
    verdict: benchmarkVerdict(summary, featured),
    tables: withRows(scoreTable(summary, featured), incompleteTable(summary)),
    notes: [...declarations, ...notes.slice(cautions.length).map(({ message }) => message)],
    sections: sections.filter(({ tables }) => tables.length > 0),
    origin: `Computed by adm ${summary.version}. The benchmark's digest is ${digest}.`,
  };
}
