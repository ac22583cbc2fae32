import { BENCHMARK_OPTIONS, BenchmarkSummary } from "../../api/benchmark-summary.js";
import type { BenchmarkFile } from "../../pages/benchmark/files.js";
import type { Services } from "../../services.js";
import type { App } from "../operation.js";
import { answer, answers, query, textAnswer } from "../operation.js";
import { sendPage, sendText, wantedBy } from "../replies.js";
import { benchmarkParams } from "./benchmarks.js";

const FILES: {
  file: BenchmarkFile;
  path?: string;
  noun: string;
  type: string;
  description: string;
  example: string;
}[] = [
  {
    file: "summary.json",
    path: "summary",
    noun: "Summary",
    type: "application/json",
    description: "Every entry's score, best first, with the reference entries among them.",
    example: "",
  },
  {
    file: "summary.md",
    noun: "SummaryMarkdown",
    type: "text/markdown",
    description: "The summary as Markdown.",
    example: "# Benchmark exact-1\n",
  },
  {
    file: "summary.tex",
    noun: "SummaryLatex",
    type: "text/x-tex",
    description: "Its tables, for a paper that uses booktabs.",
    example: "\\begin{table}\n",
  },
  {
    file: "summary.txt",
    noun: "SummaryText",
    type: "text/plain",
    description: "The summary as the command prints it.",
    example: "Benchmark exact-1\n",
  },
  {
    file: "results.csv",
    noun: "Results",
    type: "text/csv",
    description: "A row for each run that has ended, with its regrets.",
    example: "entry,run,targetScore\n",
  },
  {
    file: "report.html",
    noun: "Report",
    type: "text/html",
    description: "The benchmark's page as one self-contained file.",
    example: "<!doctype html>\n",
  },
  { file: "charts", noun: "Charts", type: "application/json", description: "Each chart as an SVG file.", example: "" },
];

/** A benchmark's exports, and its page. */
export function benchmarkExportRoutes(app: App, { workers }: Services): void {
  const serve = (path: string, file: BenchmarkFile, type: string, words: object): void => {
    app.get(path, {
      schema: { ...words, params: benchmarkParams, querystring: query(BENCHMARK_OPTIONS) },
      async handler({ params: { name }, query }, reply) {
        const [text] = await workers
          .for("scores")
          .run("render", { name, options: { ...query }, files: [file] }, wantedBy(reply));
        return type === "text/html" ? sendPage(reply, text) : sendText(reply, type, text);
      },
    });
  };
  for (const { file, path = file, noun, type, description, example } of FILES) {
    const success =
      file === "summary.json"
        ? answer("The summary.", BenchmarkSummary, undefined)
        : textAnswer("The file.", type, example);
    const response = answers({ 200: success }, 404);
    const words = {
      operationId: `getBenchmark${noun}`,
      tags: ["benchmarks"],
      summary: `Export ${path}`,
      description,
      response,
    };
    serve(`/v1/benchmarks/:name/${path}`, file, type, words);
  }
  serve("/benchmarks/:name", "page", "text/html", { hide: true });
}
