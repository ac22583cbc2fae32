import type { Subject } from "../api/archive.js";
import { openDatabase } from "../store/database.js";
import { Tables } from "../store/store.js";
import { batchesOf, type Owners, Transplant } from "../store/transplant.js";
import { findSuite, studiesOf } from "../suites/views.js";
import { checkTime, damaged, type Fields, type Line } from "./format.js";
import { summaryLines, summaryOf } from "./summary.js";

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

/** A suite's summary opens a database for itself, and would see a later state than `tables`. So it is given a copy. */
export function* suiteSummaryLines(tables: Tables, subject: Subject, scratch: string): Iterable<Line> {
  const copy = new Tables(openDatabase(scratch));
  try {
    const transplant = new Transplant(copy);
    copy.db.transaction(() => {
      for (const { key, name } of studiesOf(findSuite(tables, subject.name))) {
        let owners: Owners = {};
        for (const batch of batchesOf(tables.db, key, ["bundles"])) owners = transplant.add(batch, owners);
        transplant.reveal(owners.study as number, name);
      }
      insertSuite(copy, suiteLine(tables, subject.name));
    })();
    yield* summaryLines(subject, summaryOf(copy, subject));
  } finally {
    copy.db.close();
  }
}
