import { type Focus, focusOf } from "../../analysis/benchmark/focus.js";
import { type BenchmarkNote, benchmarkNotes } from "../../analysis/benchmark/notes.js";
import { partsOf } from "../../analysis/benchmark/parts.js";
import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import { analyseBenchmark, ranking } from "../../analysis/benchmark/summary.js";
import type { BenchmarkSummary, IncompleteEntry } from "../../api/benchmark-summary.js";
import type { BenchmarkRules } from "../../api/benchmarks.js";
import { counted, grouped, listed, withParameters } from "../../text/words.js";
import { cautionMessages, noticeOf, noticesOf, remarkMessages } from "../notes.js";
import type { Report, Section } from "../report.js";
import { withRows } from "../report.js";
import { BENCHMARK_WORDING } from "./notes.js";
import { earlyTable, headroomTables, incompleteTable, leadTable, pairTable, partsTable, scoreTable } from "./tables.js";
import { benchmarkVerdict } from "./verdict.js";

/** Enough of a digest to tell benchmarks apart, and short enough for a column of a paper. */
const DIGEST_SHOWN = 12;

type Summary = Omit<BenchmarkSummary, "verdict">;

export interface BenchmarkFindings extends Focus {
  summary: Summary;
  report: Report;
  /** The summary's notes as data, in the same order. */
  notes: BenchmarkNote[];
}

/** `entry` is the one that the verdict is to be about. */
export function benchmarkFindings(results: BenchmarkResults, entry: string | undefined): BenchmarkFindings {
  const analysis = analyseBenchmark(results);
  const focus = focusOf(results, analysis.figures, entry);
  const notes = benchmarkNotes(results, analysis, focus);
  const summary = { ...analysis.figures, ...noticesOf(notes, (note) => noticeOf(BENCHMARK_WORDING, note)) };
  return { ...focus, summary, notes, report: benchmarkReport(summary, results, focus) };
}

function benchmarkReport(summary: Summary, results: BenchmarkResults, focus: Focus): Report {
  const { name, digest } = summary;
  const { featured } = focus;
  const declarations = summary.entries.flatMap(({ name, about, isReference, isBaseline }) =>
    about && !isReference && !isBaseline && featured.includes(name) ? `About ${name}: ${about}` : [],
  );
  return {
    title: `Benchmark ${name}`,
    setup: setupOf(results),
    cautions: cautionMessages(summary),
    verdict: benchmarkVerdict(summary, focus),
    tables: withRows(scoreTable(summary, featured), incompleteTable(summary)),
    notes: [...declarations, ...remarkMessages(summary)],
    sections: sectionsOf(summary, results, focus),
    entries: [...summary.entries, ...summary.incompleteEntries].flatMap(descriptionOf),
    origin: `Computed by adm ${summary.version}. The benchmark's digest is ${digest}.`,
  };
}

function setupOf(results: BenchmarkResults): Report["setup"] {
  const { rules, runCount, seed, digest } = results.benchmark;
  const problems = new Set(results.instances.map(({ problem, objectiveCount }) => `${objectiveCount} ${problem}`));
  return {
    Runs: `${grouped(runCount)}, on ${counted(problems.size, "problem")}`,
    "A run": `${counted(rules.maxIterations, "iteration")} of at most ${counted(rules.maxSolutions, "solution")}`,
    ...(rules.maxEvaluations && {
      Evaluations: `At most ${grouped(rules.maxEvaluations)} an iteration, counted by the server`,
    }),
    ...peopleIn(rules),
    "Value functions": listed(rules.valueFunctions.map(withParameters)),
    ...(seed !== undefined && { Seed: String(seed) }),
    Digest: digest.slice(0, DIGEST_SHOWN),
  };
}

function peopleIn({ decisionMaker, decisionMakers }: BenchmarkRules): Report["setup"] {
  if (!decisionMakers) return { "Decision maker": withParameters(decisionMaker) };
  const distinct = <Value extends string | number>(values: Value[]): Value[] => [...new Set(values)];
  const models = distinct(decisionMakers.map(({ kind }) => kind));
  const levels = distinct(decisionMakers.map(({ imperfections }) => imperfections?.noise ?? 0));
  const errorRate = decisionMakers[0].imperfections?.errorRate ?? 0;
  return { "Decision makers": `${listed(models)}, with noise ${listed(levels, "or")} and error rate ${errorRate}` };
}

function sectionsOf(summary: Summary, results: BenchmarkResults, { featured, detailed }: Focus): Section[] {
  const entries = ranking(summary);
  const parts = partsOf(results);
  const [headroom, ...headroomByProblem] = headroomTables(entries, detailed);
  const sections: Section[] = [
    {
      heading: "Where the score comes from",
      tables: [
        ...(parts.model.length > 1 ? [partsTable("Scores by the person's model", entries, "model")] : []),
        ...(parts.noise.length > 1 ? [partsTable("Scores by the person's noise", entries, "noise")] : []),
        partsTable("Scores by the number of objectives", entries, "objectiveCount"),
      ],
    },
    {
      heading: "By value function, horizon and problem",
      tables: [
        partsTable("Scores by value function", entries, "valueFunction"),
        earlyTable(entries),
        partsTable("Scores by problem", entries, "problem"),
      ],
      isReference: true,
    },
    {
      heading: "Entry against entry",
      tables: [pairTable(summary, featured), leadTable(summary, featured)],
      isReference: true,
    },
    { heading: "Headroom", tables: [headroom] },
    { heading: "Headroom by problem", tables: headroomByProblem, isReference: true },
  ];
  return sections
    .map((section) => ({ ...section, tables: withRows(...section.tables) }))
    .filter(({ tables }) => tables.length > 0);
}

/** What is known of an entry's method: its full name, its idea and settings, its source, and what played it. */
function descriptionOf({ name, title, about, citation, script }: IncompleteEntry): NonNullable<Report["entries"]> {
  const sentences = [title, about, citation && `Source: ${citation}`, script && `Played by: ${script}`];
  const known = sentences.filter((sentence) => sentence !== undefined).filter((sentence) => sentence !== "");
  const description = known.map((sentence) => sentence.replace(/(?<![.!?])$/, ".")).join(" ");
  return known.length > 0 ? [{ name, description }] : [];
}
