import type { Subject } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import { quoted } from "../api/words.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { findStudy } from "../studies/views.js";

export function exists(tables: Tables, { kind, name }: Subject): boolean {
  return kind === "study" && tables.studies.byName(name) !== undefined;
}

export function studiesOf(tables: Tables, { name }: Subject): StoredStudy[] {
  return [findStudy(tables, name)];
}

export function checkFree(tables: Tables, subject: Subject): void {
  if (!exists(tables, subject)) return;
  const { kind, name } = subject;
  const mend = "Delete it first, or import into another database.";
  throw new Refusal(
    409,
    `${kind}-conflict`,
    `There is a ${kind} ${quoted(name)} already, so nothing was imported. ${mend}`,
  );
}
