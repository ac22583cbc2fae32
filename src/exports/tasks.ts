import type { Subject } from "../api/archive.js";
import type { SuiteOptions } from "../api/suite-summary.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { inFormat } from "../reports/formats.js";
import type { Report } from "../reports/report.js";
import { resultsCsv } from "../reports/study/csv.js";
import { studyReport, summarise } from "../reports/study/report.js";
import { suiteReport, summariseSuite } from "../reports/suite/report.js";
import { toTerminal } from "../reports/terminal.js";
import type { Tables } from "../store/store.js";
import type { ResultOptions } from "../studies/results.js";
import { loadResults } from "../studies/results.js";
import { loadSuiteResults, loadSuiteWithCsv, resultOptions } from "../suites/results.js";

/** The files that a study or a suite exports, each with its media type. */
export const EXPORT_TYPES = {
  summary: "application/json",
  "summary.md": "text/markdown",
  "summary.tex": "text/x-tex",
  "summary.txt": "text/plain",
  "results.csv": "text/csv",
  "report.html": "text/html",
  page: "text/html",
};

export type ExportFile = keyof typeof EXPORT_TYPES;

export interface ExportRequest extends Subject {
  options: SuiteOptions;
  files: ExportFile[];
  /** For a study's page: which page of its runs. */
  runsPage?: number;
}

/** Which of the slow figures these files need in each study. */
export function needsOf({ kind, options, files }: ExportRequest): ResultOptions {
  const showsAll = (file: ExportFile): boolean =>
    file === "results.csv" || (kind === "study" && EXPORT_TYPES[file] === "text/html");
  const volumes = files.some(showsAll) ? "all" : "horizon";
  return kind === "study" ? { volumes, closeness: true, given: options } : resultOptions(options, volumes);
}

export const reportTasks = {
  /** The text of each file, all from one reading of the results. */
  async render(request: ExportRequest, tables: Tables): Promise<string[]> {
    const write = request.kind === "study" ? studyWriter(tables, request) : suiteWriter(tables, request);
    const texts: string[] = [];
    for (const file of request.files) texts.push(await write(file));
    return texts;
  },
};

type Writer = (file: ExportFile) => string | Promise<string>;

function studyWriter(tables: Tables, request: ExportRequest): Writer {
  const results = loadResults(tables, request.name, needsOf(request));
  const findings = once(() => summarise(results));
  return async (file) => {
    if (file === "results.csv") return resultsCsv(results);
    if (EXPORT_TYPES[file] !== "text/html") return summaryAs(file, findings(), studyReport(findings()));
    const { studyPage } = await import("../pages/study/page.js");
    return studyPage(results, { isReport: file === "report.html", runsPage: request.runsPage });
  };
}

function suiteWriter(tables: Tables, { name, options, files }: ExportRequest): Writer {
  const query = { name, options, baselines: [...METHODS.keys()] };
  const { results, csv } = files.includes("results.csv")
    ? loadSuiteWithCsv(tables, query)
    : { results: loadSuiteResults(tables, query), csv: "" };
  const findings = once(() => summariseSuite(results));
  return async (file) => {
    if (file === "results.csv") return csv;
    if (EXPORT_TYPES[file] !== "text/html") return summaryAs(file, findings(), suiteReport(findings()));
    const { suitePage } = await import("../pages/suite/page.js");
    return suitePage(results, file === "report.html");
  };
}

function summaryAs(file: ExportFile, findings: { name: string }, report: Report): string {
  if (file !== "summary.txt")
    return inFormat(file === "summary" ? "json" : file === "summary.md" ? "markdown" : "latex", findings, report);
  // A terminal shows nothing in bold.
  for (const table of [...report.tables, ...report.sections.flatMap(({ tables }) => tables)])
    table.caption = table.caption.replace(/ [^.]* in bold\./, "");
  return toTerminal(report);
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
