import type { EntrySubject, Subject } from "../api/archive.js";
import { studiesIn } from "../exports/subject.js";
import { VERSION } from "../package-files.js";
import { unflatten } from "../run/rows.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { entryLines } from "./entry.js";
import { ENTRIES_PER_LINE, FORMAT, type Line } from "./format.js";
import { writeLines } from "./lines.js";
import { runLines } from "./run-lines.js";
import { suiteLine } from "./suite.js";
import { summaryLines, summaryOf } from "./summary.js";

/** What to read, and the file to write, which is in a scratch folder. */
export type FileExport<What = Subject> = What & { target: string };

export function writeArchive(
  { target, ...subject }: FileExport<Subject | EntrySubject>,
  tables: Tables,
): Promise<void> {
  function* lines(): Iterable<Line> {
    const { kind, name } = subject;
    yield { type: "archive", format: FORMAT, version: VERSION, node: process.versions.node, kind, name };
    if (subject.kind === "entry") return yield* entryLines(tables, subject);
    if (kind === "suite") yield { type: "suite", ...suiteLine(tables, name) };
    for (const study of studiesIn(tables, subject)) yield* studyLines(tables, study);
    if (kind === "suite") yield* summaryLines(subject, summaryOf(tables, subject));
  }
  return writeLines(target, lines());
}

function* studyLines(tables: Tables, stored: StoredStudy): Iterable<Line> {
  const { studies } = tables;
  const { key, name: study, createdAt, firstCount, shared } = stored;
  yield {
    type: "study",
    study,
    createdAt,
    definition: studies.definition(key),
    firstInstanceCount: firstCount,
    restarts: studies.restarts(key),
    warnings: studies.warnings(key),
  };
  const k = shared.ideal.length;
  const front = studies.front(stored) ?? new Float64Array();
  for (let from = 0; from < front.length; from += k * ENTRIES_PER_LINE)
    yield { type: "front", study, paretoFront: unflatten(front.subarray(from, from + k * ENTRIES_PER_LINE), k) };
  for (const instance of studies.instances(key)) yield { type: "instance", study, ...instance };
  for (const run of studies.runs(key)) yield* runLines(tables, study, run);
  const subject = { kind: "study", name: study } as const;
  yield* summaryLines(subject, summaryOf(tables, subject));
}
