import { LRUCache } from "lru-cache";
import type { EntryResults } from "../analysis/benchmark/results.js";
import type { Tables } from "../store/store.js";
import { headroomOf } from "./headroom.js";
import { loadEntry, progressOf } from "./stored.js";

type RunsByEntry = Map<number, Pick<EntryResults, "runs" | "headroom">>;

/** Each connection keeps the runs of the last few benchmarks. */
const kept = new WeakMap<Tables, LRUCache<string, RunsByEntry>>();

/**
 * The entries that were played in a benchmark. A run that has ended never changes, and no key is used twice, so an
 * entry's runs are read again only once more of them have ended. Callers must not change them.
 */
export function loadEntries(tables: Tables, benchmark: string, withHeadroom = false): EntryResults[] {
  const cache = kept.get(tables) ?? new LRUCache<string, RunsByEntry>({ max: 4 });
  const before = cache.get(benchmark);
  const after: RunsByEntry = new Map();
  const entries = tables.entries.of(benchmark).map((entry): EntryResults => {
    const { name, answers, about, restarts, finished, failed, done } = progressOf(tables, entry);
    const earlier = before?.get(entry.key);
    const known = earlier?.runs.length === finished + failed ? earlier : { runs: loadEntry(tables, entry).runs };
    if (withHeadroom && done) known.headroom ??= headroomOf(tables, entry);
    after.set(entry.key, known);
    const isBaseline = entry.isBaseline || undefined;
    const headroom = done ? known.headroom : undefined;
    return { name, answers, about, isReference: false, isBaseline, restarts, runs: known.runs, headroom };
  });
  kept.set(tables, cache.set(benchmark, after));
  return entries;
}
