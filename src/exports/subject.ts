import type { Subject, Summarised } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import { STANDARD_NAMES } from "../benchmarks/standard.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { findStudy } from "../studies/views.js";
import { findSuite, studiesOf } from "../suites/views.js";
import { quoted } from "../text/words.js";

export function exists({ studies, suites, benchmarks }: Tables, { kind, name }: Summarised): boolean {
  if (kind === "benchmark") return STANDARD_NAMES.includes(name) || benchmarks.keyOf(name) !== undefined;
  return (kind === "study" ? studies : suites).byName(name) !== undefined;
}

export function studiesIn(tables: Tables, { kind, name }: Subject): StoredStudy[] {
  return kind === "study" ? [findStudy(tables, name)] : studiesOf(findSuite(tables, name));
}

export function checkFree(tables: Tables, subject: Subject): void {
  if (!exists(tables, subject)) return;
  const { kind, name } = subject;
  const mend = "Import under another name with --as (over HTTP, ?as=), delete it first, or use another database.";
  const detail = `There is a ${kind} ${quoted(name)} already, so nothing was imported. ${mend}`;
  throw new Refusal(409, `${kind}-conflict`, detail);
}
