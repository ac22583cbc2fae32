import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { EntryResults } from "../analysis/benchmark/results.js";
import { packageFile } from "../package-files.js";
import type { BenchmarkDefinition } from "./definition.js";
import { STANDARD_NAMES } from "./standard.js";

/** What a summary reads of a reference entry's file. The file also has the versions that played it. */
interface ReferenceFile
  extends Pick<EntryResults, "name" | "answers" | "about" | "title" | "citation" | "script" | "headroom"> {
  /** For each run, in order. */
  regrets: number[][];
}

const loaded = new Map<string, EntryResults[]>();

export function referenceFolder(benchmark: string): string {
  return packageFile(`benchmarks/${benchmark}-references`);
}

/** The entries that ship with a standard benchmark, read once; none for any other. Callers must not change them. */
export function referenceEntries(benchmark: string): EntryResults[] {
  if (!STANDARD_NAMES.includes(benchmark)) return [];
  const entries = loaded.get(benchmark) ?? read(referenceFolder(benchmark));
  loaded.set(benchmark, entries);
  return entries;
}

/** A user's benchmark has none, even under a standard's name. */
export function referencesOf({ name, like }: Pick<BenchmarkDefinition, "name" | "like">): EntryResults[] {
  return like === undefined ? referenceEntries(name) : [];
}

function read(folder: string): EntryResults[] {
  const files = (existsSync(folder) ? readdirSync(folder) : []).filter((file) => /^[^.].*\.json$/.test(file));
  return files.sort().map((file) => {
    const content: ReferenceFile = JSON.parse(readFileSync(`${folder}/${file}`, "utf8"));
    const { name, answers, about, title, citation, script, headroom } = content;
    const runs = content.regrets.map((regrets, index) => ({ run: index + 1, regrets }));
    return { name, answers, about, title, citation, script, isReference: true, restarts: 0, runs, headroom };
  });
}
