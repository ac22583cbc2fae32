import type { BenchmarkResults } from "../analysis/benchmark/results.js";
import type { Summarised } from "../api/archive.js";
import type { BenchmarkOptions } from "../api/benchmark-summary.js";
import type { SuiteOptions } from "../api/suite-summary.js";
import { loadEntries } from "../benchmarks/entries.js";
import { headroomTasks } from "../benchmarks/headroom.js";
import { benchmarkResults, chosenEntries, limitedTo } from "../benchmarks/results.js";
import { findBenchmark } from "../benchmarks/stored.js";
import type { EntryView } from "../pages/benchmark/runs.js";
import type { Choices, RefusedChoices, RunListing } from "../pages/choices.js";
import { benchmarkCsv } from "../reports/benchmark/csv.js";
import { benchmarkFindings } from "../reports/benchmark/report.js";
import { resultsCsv } from "../reports/study/csv.js";
import { studyReport, summariseStudy } from "../reports/study/report.js";
import { suiteReport, summariseSuite } from "../reports/suite/report.js";
import { toTerminal } from "../reports/terminal.js";
import type { Tables } from "../store/store.js";
import type { ResultOptions } from "../studies/results.js";
import { FOR_SUMMARY, loadResults } from "../studies/results.js";
import { findStudy } from "../studies/views.js";
import { loadSuiteResults, loadSuiteWithCsv, resultOptions } from "../suites/results.js";
import { chartsJson, summaryAs } from "./formats.js";

/** The files that a study, a suite or a benchmark exports, each with its media type. */
export const EXPORT_TYPES = {
  summary: "application/json",
  "summary.md": "text/markdown",
  "summary.tex": "text/x-tex",
  "summary.txt": "text/plain",
  "results.csv": "text/csv",
  "report.html": "text/html",
  charts: "application/json",
  page: "text/html",
};

export type ExportFile = keyof typeof EXPORT_TYPES;

export type ExportOptions = SuiteOptions & BenchmarkOptions;

export type ExportRequest = Summarised & {
  options: ExportOptions;
  files: ExportFile[];
  /** What a page takes beside the options. */
  pageQuery?: Pick<Choices, "reference"> & RunListing;
  refused?: RefusedChoices;
};

/** The library that draws takes half a second to load, so only these files load it. */
function isDrawn(file: ExportFile): boolean {
  return file === "charts" || EXPORT_TYPES[file] === "text/html";
}

/** Which of the slow figures these files need in each study. */
export function needsOf({ kind, options, files }: ExportRequest): ResultOptions {
  const showsAll = (file: ExportFile): boolean => file === "results.csv" || (kind === "study" && isDrawn(file));
  const volumes = files.some(showsAll) ? "all" : "horizon";
  return kind === "study" ? { ...FOR_SUMMARY, volumes, given: options } : resultOptions(options, volumes);
}

export const reportTasks = {
  ...headroomTasks,
  /** The text of each file, all from one reading of the results. */
  async render(request: ExportRequest, tables: Tables): Promise<string[]> {
    const write = writerFor(tables, request);
    const texts: string[] = [];
    for (const file of request.files) texts.push(await write(file));
    return texts;
  },
};

type Writer = (file: ExportFile) => string | Promise<string>;

function writerFor(tables: Tables, request: ExportRequest): Writer {
  const { kind, name, options } = request;
  if (kind !== "benchmark") return (kind === "study" ? studyWriter : suiteWriter)(tables, request);
  const results = benchmarkResults(findBenchmark(tables, name), loadEntries(tables, name, true));
  const entry = options.entry === undefined ? undefined : tables.entries.byName(name, options.entry);
  const sessions = new Map((entry ? tables.studies.runs(entry.key) : []).map(({ instance, id }) => [instance, id]));
  return benchmarkWriter(results, options, { listing: request.pageQuery ?? {}, sessions });
}

function studyWriter(tables: Tables, request: ExportRequest): Writer {
  const results = loadResults(tables, request.name, needsOf(request));
  const findings = once(() => summariseStudy(results));
  return async (file) => {
    if (file === "results.csv") return resultsCsv(results);
    if (!isDrawn(file)) return summaryAs(file, findings(), studyReport(findings()));
    const { studyCharts, studyPage } = await import("../pages/study/page.js");
    if (file === "charts") return chartsJson(studyCharts(results, findings()));
    const suites = tables.suites.holding(findStudy(tables, request.name).key);
    return studyPage(
      results,
      findings(),
      suites,
      file === "page" ? { ...request.pageQuery } : undefined,
      request.refused,
    );
  };
}

function suiteWriter(tables: Tables, { name, options, files, refused }: ExportRequest): Writer {
  const query = { name, options };
  const { results, csv } = files.includes("results.csv")
    ? loadSuiteWithCsv(tables, query)
    : { results: loadSuiteResults(tables, query), csv: "" };
  const findings = once(() => summariseSuite(results));
  return async (file) => {
    if (file === "results.csv") return csv;
    if (!isDrawn(file)) return summaryAs(file, findings(), suiteReport(findings()));
    const { suiteCharts, suitePage } = await import("../pages/suite/page.js");
    if (file === "charts") return chartsJson(suiteCharts(results, findings()));
    return suitePage(results, findings(), file === "report.html", refused);
  };
}

export function benchmarkWriter(
  whole: BenchmarkResults,
  options: BenchmarkOptions,
  { listing, sessions }: EntryView = { listing: {}, sessions: new Map() },
): Writer {
  const entries = chosenEntries(whole, options);
  const results = limitedTo(whole, entries);
  const entryView = { entry: options.entry, listing: { ...listing, entries }, sessions };
  const findings = benchmarkFindings(results, options.entry);
  const { summary, report } = findings;
  return async (file) => {
    if (file === "results.csv") return benchmarkCsv(results);
    // A terminal has room for the whole digest, and does not print the report's origin.
    if (file === "summary.txt") return toTerminal({ ...report, setup: { ...report.setup, Digest: summary.digest } });
    if (!isDrawn(file)) return summaryAs(file, summary, report);
    const { benchmarkCharts } = await import("../pages/benchmark/charts.js");
    if (file === "charts") return chartsJson({ all: benchmarkCharts(results, findings) });
    const { benchmarkPage } = await import("../pages/benchmark/page.js");
    return benchmarkPage(results, findings, file === "page" ? entryView : undefined);
  };
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
