import { LRUCache } from "lru-cache";
import type { EntryResults } from "../analysis/benchmark/results.js";
import { loadEntry, progressOf } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";

type RunsByEntry = Map<number, EntryResults["runs"]>;

/** Each connection keeps the runs of the last few benchmarks. */
const kept = new WeakMap<Tables, LRUCache<string, RunsByEntry>>();

/**
 * The entries that were played in a benchmark. A run that has ended never changes, and no key is used twice, so an
 * entry's runs are read again only once more of them have ended. Callers must not change them.
 */
export function loadEntries(tables: Tables, benchmark: string): EntryResults[] {
  const own = kept.get(tables) ?? new LRUCache<string, RunsByEntry>({ max: 4 });
  const before = own.get(benchmark);
  const after: RunsByEntry = new Map();
  const entries = tables.entries.of(benchmark).map((entry): EntryResults => {
    const { name, answers, about, restarts, finished, failed } = progressOf(tables, entry);
    const known = before?.get(entry.key);
    const runs = known?.length === finished + failed ? known : loadEntry(tables, entry).runs;
    after.set(entry.key, runs);
    return { name, answers, about, isReference: false, restarts, runs };
  });
  kept.set(tables, own.set(benchmark, after));
  return entries;
}
