import type { BenchmarkResults, EntryResults } from "../analysis/benchmark/results.js";
import { type BenchmarkDefinition, headingOf, instanceViews } from "./definition.js";
import { referencesOf } from "./references.js";

/** What a summary is made from. `entries` are those that were played; a standard adds its reference entries. */
export function benchmarkResults(benchmark: BenchmarkDefinition, entries: EntryResults[]): BenchmarkResults {
  return {
    benchmark: headingOf(benchmark),
    instances: instanceViews(benchmark),
    frontWarnings: benchmark.problems.flatMap(({ name, frontWarnings = [] }) =>
      frontWarnings.map((warning) => ({ ...warning, problem: name })),
    ),
    entries: [...entries, ...referencesOf(benchmark)],
  };
}
