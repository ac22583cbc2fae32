import type { RunState } from "../run/state.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import { checkNotClosed } from "./stored.js";

/** Stores a run that has just been opened. */
export function insertEntryRun(
  tables: Tables,
  { key, name, benchmark }: StoredEntry,
  run: number,
  state: RunState,
): StoredSession {
  checkNotClosed(tables, benchmark);
  return tables.sessions.insert(state, { place: { study: key, method: name, instance: run } });
}
