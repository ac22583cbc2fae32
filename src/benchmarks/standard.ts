import { readFileSync } from "node:fs";
import { packageFile } from "../package-files.js";
import type { BenchmarkDefinition } from "./definition.js";

/** Each is frozen in benchmarks/NAME.json. The first is what a command plays when it is given no name. */
export const STANDARD_NAMES: readonly string[] = ["exact-1", "black-box-1", "exact-2", "black-box-2"];

const loaded = new Map<string, BenchmarkDefinition>();

/** A standard benchmark, read once. Callers share it, and must not change it. */
export function standardBenchmark(name: string): BenchmarkDefinition | undefined {
  if (STANDARD_NAMES.includes(name) && !loaded.has(name))
    loaded.set(name, JSON.parse(readFileSync(packageFile(`benchmarks/${name}.json`), "utf8")));
  return loaded.get(name);
}
