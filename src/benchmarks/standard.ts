import { readFileSync } from "node:fs";
import type { Notice } from "../api/sessions.js";
import { packageFile } from "../package-files.js";
import type { BenchmarkDefinition } from "./definition.js";

/**
 * No user's benchmark can have one of these names. The name of a later standard may have been taken before the standard
 * came. The user's benchmark then keeps it, and hides the standard in that database.
 */
export const RESERVED_NAMES: readonly string[] = ["exact-1", "black-box-1"];

/** Each is frozen in benchmarks/NAME.json. The first is what a command plays when it is given no name. */
export const STANDARD_NAMES: readonly string[] = [...RESERVED_NAMES, "exact-2", "black-box-2"];

/** The warning on a user's benchmark that hides a standard. */
export function hiddenStandard({ name, like }: Pick<BenchmarkDefinition, "name" | "like">): Notice[] {
  if (like === undefined || !STANDARD_NAMES.includes(name)) return [];
  const fact = `In this database, ${name} is a benchmark of your own, like ${like}. It is older than the standard ${name}, and their scores do not compare.`;
  const advice = `To play the standard, use another database (--db), or export your entries and DELETE /v1/benchmarks/${name}.`;
  return [{ code: "standard-hidden", message: `${fact} ${advice}` }];
}

const loaded = new Map<string, BenchmarkDefinition>();

/** A standard benchmark, read once. Callers share it, and must not change it. */
export function standardBenchmark(name: string): BenchmarkDefinition | undefined {
  if (STANDARD_NAMES.includes(name) && !loaded.has(name))
    loaded.set(name, JSON.parse(readFileSync(packageFile(`benchmarks/${name}.json`), "utf8")));
  return loaded.get(name);
}
