import type { Tables } from "../store/store.js";
import { findSuite } from "../suites/views.js";
import { checkTime, damaged, type Fields } from "./format.js";
import { checkRestarts } from "./run-checks.js";

export function suiteLine(tables: Tables, name: string): Fields<"suite"> {
  const { createdAt, label, members } = findSuite(tables, name);
  const studies = members.map(({ name, isOwn, isAdded, study, restarts }) => ({
    name,
    own: isOwn,
    deleted: !study,
    added: isAdded || undefined,
    restarts,
  }));
  return { name, createdAt, label, studies };
}

export function checkSuite({ createdAt, studies }: Fields<"suite">): void {
  checkTime(createdAt);
  if (new Set(studies.map(({ name }) => name)).size < studies.length) throw damaged("studies names one twice.");
  for (const { restarts = [] } of studies) checkRestarts(restarts);
}

/** The suite's studies must have been restored already. */
export function insertSuite(tables: Tables, { studies, ...suite }: Fields<"suite">): void {
  const members = studies.map(({ name, own, deleted, added, restarts }) => ({
    name,
    isOwn: own,
    isAdded: added,
    restarts,
    study: deleted ? undefined : tables.studies.byName(name),
  }));
  tables.suites.insert({ ...suite, members });
}
