import type { Tables } from "../store/store.js";
import { findSuite } from "../suites/views.js";
import { checkTime, damaged, type Fields } from "./format.js";

export function suiteLine(tables: Tables, name: string): Fields<"suite"> {
  const { createdAt, label, members } = findSuite(tables, name);
  const studies = members.map((member) => ({ name: member.name, own: member.isOwn, deleted: !member.study }));
  return { name, createdAt, label, studies };
}

export function checkSuite({ createdAt, studies }: Fields<"suite">): void {
  checkTime(createdAt);
  if (new Set(studies.map(({ name }) => name)).size < studies.length) throw damaged("studies names one twice.");
}

/** Its studies must be there already. */
export function insertSuite(tables: Tables, { studies, ...suite }: Fields<"suite">): void {
  const members = studies.map(({ name, own, deleted }) => ({
    name,
    isOwn: own,
    study: deleted ? undefined : tables.studies.byName(name),
  }));
  tables.suites.insert({ ...suite, members });
}
