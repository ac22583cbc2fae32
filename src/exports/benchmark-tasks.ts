import type { BenchmarkOptions } from "../api/benchmark-summary.js";
import { findBenchmark, loadEntry } from "../benchmarks/stored.js";
import type { BenchmarkFile } from "../pages/benchmark/files.js";
import { benchmarkFiles } from "../pages/benchmark/files.js";
import type { Tables } from "../store/store.js";

export const scoreTasks = {
  /** The text of each file, all from one reading of the entries. */
  async render(
    { name, options, files }: { name: string; options: BenchmarkOptions; files: BenchmarkFile[] },
    tables: Tables,
  ): Promise<string[]> {
    const entries = tables.entries.of(name).map((entry) => loadEntry(tables, entry));
    const texts = await benchmarkFiles(findBenchmark(tables, name), entries, options, files);
    return files.map((file) => texts[file]);
  },
};
