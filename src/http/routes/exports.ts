import Type, { type TProperties } from "typebox";
import { BENCHMARK_OPTIONS, BenchmarkSummary } from "../../api/benchmark-summary.js";
import { SUITE_OPTIONS, SuiteSummary } from "../../api/suite-summary.js";
import { Charts, SUMMARY_OPTIONS, Summary } from "../../api/summary.js";
import type { ExportFile } from "../../exports/tasks.js";
import { EXPORT_TYPES } from "../../exports/tasks.js";
import type { RefusedChoices } from "../../pages/choices.js";
import type { Services } from "../../services.js";
import * as benchmarkExamples from "../benchmark-examples.js";
import type { App } from "../operation.js";
import { answer, answers, textAnswer } from "../operation.js";
import { sendPageWithForm } from "../page-forms.js";
import { readQuery } from "../query.js";
import { sendPage, sendText, signalOf } from "../replies.js";
import * as studyExamples from "../study-examples.js";
import * as suiteExamples from "../suite-examples.js";
import { PAGE_OPTIONS, unlessUnchanged } from "./pages.js";
import { BENCHMARK, STUDY, SUITE } from "./subjects.js";

/** The routes of the files. The operation of a suite or a benchmark has that noun after `get`. */
const FILES: { file: ExportFile; operationId: string; summary: string; description: string; example?: string }[] = [
  {
    file: "summary",
    operationId: "getSummary",
    summary: "Compare the methods",
    description: "It works at any time. `notes` says what is not in the figures.",
  },
  {
    file: "summary.md",
    operationId: "getSummaryMarkdown",
    summary: "Export the summary as Markdown",
    description: "The verdict, the tables and the notes, with rounded figures.",
    example: "# Study first\n",
  },
  {
    file: "summary.tex",
    operationId: "getSummaryLatex",
    summary: "Export the summary as LaTeX",
    description: "Tables for a paper that uses booktabs, with captions that name the test.",
    example: "\\begin{table}\n",
  },
  {
    file: "summary.txt",
    operationId: "getSummaryText",
    summary: "Export the summary as plain text",
    description: "As the commands print it.",
    example: "Study first\n",
  },
  {
    file: "results.csv",
    operationId: "getResults",
    summary: "Export the results as a table",
    description:
      "A row for each method, instance and iteration, with every digit. `runStatus` marks the runs that the summary leaves out. " +
      "In a suite the slow figures, such as volumes and PHI, are filled in only where `indicator` is one of them. " +
      "A benchmark has a row for each run that has ended, with its `targetScore` and regrets.",
    example: "method,instance,iteration,value,relativeValue,volume,poolSize\n",
  },
  {
    file: "report.html",
    operationId: "getReport",
    summary: "Export the report",
    description: "The page as one self-contained file, with the settings, seed and version needed to repeat it.",
    example: "<!doctype html>\n",
  },
  {
    file: "charts",
    operationId: "getCharts",
    summary: "Export the charts",
    description: "The page's charts, each as an SVG file that needs nothing else.",
  },
];

export const CHARTS = { charts: [{ name: "best-value", svg: '<svg xmlns="http://www.w3.org/2000/svg"></svg>' }] };

const SUBJECTS = [
  { ...STUDY, noun: "", options: SUMMARY_OPTIONS, schema: Summary, json: studyExamples.summary },
  { ...SUITE, options: SUITE_OPTIONS, schema: SuiteSummary, json: suiteExamples.suiteSummary },
  { ...BENCHMARK, options: BENCHMARK_OPTIONS, schema: BenchmarkSummary, json: benchmarkExamples.summary },
];

/** The exports of studies, suites and benchmarks, and their pages. */
export function exportRoutes(app: App, services: Services): void {
  for (const { kind, plural, noun, params, options, schema, json } of SUBJECTS) {
    const serve = (path: string, file: ExportFile, words: object, more: TProperties = {}): void => {
      app.get(path, {
        config: kind === "benchmark" ? { token: "results" } : {},
        schema: { ...words, params, querystring: Type.Object({ ...options, ...more }) },
        preValidation: readQuery({ ...options, ...more }),
        preHandler: file === "page" ? unlessUnchanged(services) : [],
        async handler(request, reply) {
          const { name } = request.params;
          // A token's verdict is about its entry, unless it asks about another.
          const sent: Record<string, unknown> = { entry: request.entrant?.entry, ...(request.query as object) };
          const only = (some: object) => Object.fromEntries(Object.keys(some).map((option) => [option, sent[option]]));
          const subject = { kind, name, options: only(options), files: [file], pageQuery: only(more) };
          const write = async (refused?: RefusedChoices): Promise<string> => {
            const asked = refused ? { ...subject, options: {}, refused } : subject;
            return (await services.exports.render(asked, signalOf(reply)))[0];
          };
          if (file === "page" && kind !== "benchmark")
            return sendPageWithForm(request, reply, `/${plural}/${encodeURIComponent(name)}`, write);
          const text = await write();
          return EXPORT_TYPES[file] === "text/html" ? sendPage(reply, text) : sendText(reply, EXPORT_TYPES[file], text);
        },
      });
    };
    for (const { file, operationId, example, ...words } of FILES) {
      const success = example
        ? textAnswer("The file.", EXPORT_TYPES[file], example)
        : file === "charts"
          ? answer("The charts.", Charts, CHARTS)
          : answer("The summary.", schema, json);
      const response = answers({ 200: success }, 404);
      serve(`/v1/${plural}/:name/${file}`, file, {
        operationId: operationId.replace("get", `get${noun}`),
        tags: [plural],
        ...words,
        response,
      });
    }
    serve(`/${plural}/:name`, "page", { hide: true }, PAGE_OPTIONS[kind]);
  }
}
