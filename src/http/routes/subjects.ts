import { benchmarkParams } from "./benchmarks.js";
import { studyParams } from "./studies.js";
import { suiteParams } from "./suites.js";

/** What the routes that are alike for studies, suites and benchmarks differ in. */
export const STUDY = { kind: "study", plural: "studies", noun: "Study", params: studyParams } as const;
export const SUITE = { kind: "suite", plural: "suites", noun: "Suite", params: suiteParams } as const;
export const BENCHMARK = {
  kind: "benchmark",
  plural: "benchmarks",
  noun: "Benchmark",
  params: benchmarkParams,
} as const;
