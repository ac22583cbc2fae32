import type { EntryResults } from "../analysis/benchmark/results.js";
import { loadEntry, progressOf } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";

/** Each connection keeps the runs of this many benchmarks. */
const MOST_KEPT = 4;

type RunsByEntry = Map<number, EntryResults["runs"]>;
const kept = new WeakMap<Tables, Map<string, RunsByEntry>>();

/**
 * The entries that were played in a benchmark. A run that has ended never changes, and no key is used twice, so an
 * entry's runs are read again only once more of them have ended. Callers must not change them.
 */
export function loadEntries(tables: Tables, benchmark: string): EntryResults[] {
  const own = kept.get(tables) ?? new Map<string, RunsByEntry>();
  const before = own.get(benchmark);
  const after: RunsByEntry = new Map();
  const entries = tables.entries.of(benchmark).map((entry): EntryResults => {
    const { name, answers, about, restarts, finished, failed } = progressOf(tables, entry);
    const known = before?.get(entry.key);
    const runs = known?.length === finished + failed ? known : loadEntry(tables, entry).runs;
    after.set(entry.key, runs);
    return { name, answers, about, isReference: false, restarts, runs };
  });
  own.delete(benchmark);
  kept.set(tables, own.set(benchmark, after));
  if (own.size > MOST_KEPT) own.delete(own.keys().next().value as string);
  return entries;
}
