import type { EntrySubject } from "../api/archive.js";
import type { Notice } from "../api/sessions.js";
import { answersFor } from "../baselines/benchmark-player.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { findEntry } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";
import { quoted } from "../text/words.js";
import { damaged } from "./format.js";

/**
 * Holds a restored entry's `answers` against its record, and returns any doubt that is left. The rules have refused a
 * query under `aspirations` already. The opposite leaves no trace, since a run records its aspirations even when hidden.
 */
export function checkAnswers(tables: Tables, { benchmark, name }: EntrySubject, queries: number): Notice | undefined {
  const { key, answers } = findEntry(tables, benchmark, name);
  const runs = tables.studies.runs(key);
  const baseline = runs.some(({ isBaseline }) => isBaseline) ? METHODS.get(name) : undefined;
  if (baseline && answersFor(baseline) !== answers)
    throw damaged(`The built-in method ${quoted(name)} takes ${answersFor(baseline)}, but the entry says ${answers}.`);
  if (answers === "aspirations" || queries > 0 || runs.length === 0) return undefined;
  const message = "The entry says that it took only comparisons, but asked for none. It may have read aspirations.";
  return { code: "answers-unproved", message };
}
