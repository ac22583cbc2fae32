import type { BenchmarkResults, EntryResults } from "../../analysis/benchmark/results.js";
import type { BenchmarkOptions } from "../../api/benchmark-summary.js";
import { type BenchmarkDefinition, headingOf, instanceViews } from "../../benchmarks/definition.js";
import { referenceEntries } from "../../benchmarks/references.js";
import { benchmarkCsv } from "../../reports/benchmark/csv.js";
import { type BenchmarkFindings, benchmarkFindings } from "../../reports/benchmark/report.js";
import { inFormat } from "../../reports/formats.js";
import { toTerminal } from "../../reports/terminal.js";

type Writer = (
  findings: BenchmarkFindings,
  results: BenchmarkResults,
  options: BenchmarkOptions,
) => string | Promise<string>;

/** The library that draws charts takes half a second to load, so only the files that have charts load it. */
const WRITERS = {
  "summary.json": ({ summary, report }) => inFormat("json", summary, report),
  "summary.md": ({ summary, report }) => inFormat("markdown", summary, report),
  "summary.tex": ({ summary, report }) => inFormat("latex", summary, report),
  "summary.txt": ({ summary, report }) => toTerminal({ ...report, setup: { ...report.setup, Digest: summary.digest } }),
  "results.csv": (_findings, results) => benchmarkCsv(results),
  "report.html": async (findings, _results, options) =>
    (await import("./page.js")).benchmarkPage(findings, options, true),
  page: async (findings, _results, options) => (await import("./page.js")).benchmarkPage(findings, options, false),
  async charts(findings) {
    const [{ benchmarkCharts }, { chartFiles }] = await Promise.all([import("./charts.js"), import("../chart.js")]);
    return JSON.stringify({ charts: chartFiles(benchmarkCharts(findings)) });
  },
} satisfies Record<string, Writer>;

export type BenchmarkFile = keyof typeof WRITERS;

/** The text of each file, from one analysis. `entries` are those that were played; a standard adds its reference entries. */
export async function benchmarkFiles<File extends BenchmarkFile>(
  benchmark: BenchmarkDefinition,
  entries: EntryResults[],
  options: BenchmarkOptions,
  files: readonly File[],
): Promise<Record<File, string>> {
  const heading = headingOf(benchmark);
  const results = {
    benchmark: heading,
    instances: instanceViews(benchmark),
    frontWarnings: benchmark.problems.flatMap(({ name, frontWarnings = [] }) =>
      frontWarnings.map((warning) => ({ ...warning, problem: name })),
    ),
    entries: [...entries, ...(heading.isStandard ? referenceEntries(benchmark.name) : [])],
  };
  const findings = benchmarkFindings(results, options);
  const written = files.map(async (file) => [file, await WRITERS[file](findings, results, options)]);
  return Object.fromEntries(await Promise.all(written));
}
