import type { EntrySubject, Restored, Subject } from "../api/archive.js";
import type { Notice } from "../api/sessions.js";
import type { BenchmarkDefinition } from "../benchmarks/definition.js";
import { checkFree } from "../exports/subject.js";
import type { Tables } from "../store/store.js";
import { Store } from "../store/store.js";
import { checkAnswers } from "./answers.js";
import { Audit } from "./audit.js";
import { checkEntryFits, restoreEntry } from "./entry.js";
import { damaged } from "./format.js";
import { Reader } from "./reader.js";
import { rename } from "./rename.js";
import type { Counts, Restoration } from "./restore-run.js";
import { restoreStudy } from "./restore-study.js";
import { checkSuite, insertSuite } from "./suite.js";
import { compareSummaries, readSummary, summaryOf, type Writer } from "./summary.js";

/** Both an import and a verification first restore the archive into a new database of their own. */
export interface Unpacking {
  archive: string;
  /** That database. */
  scratch: string;
  mostBytes: number;
}

/** What a verification found, where all agreed. */
export interface Verified extends Omit<Restored, "warnings"> {
  /** From the summary as this version computes it. */
  verdict: string[];
  /** What could not be checked, in sentences. */
  caveats: string[];
  /** How many figures agreed but for their last digits. */
  rounded: number;
}

const CHANGED = "The file has been changed since it was written: its lines do not give the sha256 in the last one.";

/** For an import into the database of `tables`, whose names it must not have. `as` replaces the name in the archive. */
export async function unpack(
  { as, ...unpacking }: Unpacking & { as?: string },
  tables: Tables,
): Promise<Restored & (Subject | EntrySubject)> {
  const audit = new Audit(false);
  // These checks only save time: the write that reveals the import checks every name.
  const { subject, counts, score, doubt, isUnchanged } = await restore(unpacking, audit, {
    before: as === undefined ? (subject) => checkFree(tables, subject) : undefined,
    beforeEntry: (subject, benchmark) => checkEntryFits(tables, { ...subject, name: as ?? subject.name }, benchmark),
  });
  if (!isUnchanged) throw damaged(`${CHANGED} adm verify may say where.`);
  const name = as ?? subject.name;
  if (name !== subject.name) rename(unpacking.scratch, subject, name);
  const message = `It is restored as it was recorded, but this version computes otherwise. ${audit.difference}`;
  const warnings = [...(audit.difference ? [{ code: "replay-differs", message }] : []), ...(doubt ? [doubt] : [])];
  return { ...subject, name, ...counts, score, warnings };
}

/** Throws a Refusal that names the first figure that differs. */
export async function verify(unpacking: Unpacking): Promise<Verified> {
  const audit = new Audit(true);
  let verdict: string[] = [];
  const { subject, counts, isUnchanged, doubt, ...ofEntry } = await restore(unpacking, audit, {
    after(subject, recorded, store) {
      const computed = summaryOf(store, subject);
      compareSummaries(audit, subject, recorded, computed);
      verdict = computed.verdict;
    },
  });
  if (!isUnchanged) audit.differ(`${CHANGED} No figure that can be computed again shows where.`);
  if (doubt) audit.skip("entry", `its answers. ${doubt.message}`);
  return { ...subject, ...counts, verdict, ...ofEntry, caveats: audit.caveats(), rounded: audit.rounded };
}

/** Told of each study and suite. */
interface Hooks {
  before?(subject: Subject): void;
  beforeEntry?(subject: EntrySubject, benchmark: BenchmarkDefinition): void;
  after?(subject: Subject & Writer, summary: Record<string, unknown>, store: Store): void;
}

async function restore(
  { archive, scratch, mostBytes }: Unpacking,
  audit: Audit,
  { before, beforeEntry, after }: Hooks,
): Promise<{
  subject: Subject | EntrySubject;
  counts: Counts;
  isUnchanged: boolean;
  score?: number;
  verdict?: string[];
  doubt?: Notice;
}> {
  const reader = new Reader(archive, mostBytes);
  const store = Store.openAsGuest(scratch);
  try {
    store.db.pragma("synchronous = OFF");
    const restoration: Restoration = { reader, store, audit };
    const counts = { studies: 0, runs: 0, iterations: 0, queries: 0 };
    const { kind, name, version, format } = await reader.head();
    if (kind === "entry") {
      // A score is only worth importing if it is this version's too.
      audit.isStrict = true;
      const entry = await restoreEntry(restoration, name, counts, beforeEntry);
      const doubt = checkAnswers(store, entry.subject, counts.queries);
      return { ...entry, counts, doubt, isUnchanged: await reader.end() };
    }
    before?.({ kind, name });
    const summarised = async (subject: Subject): Promise<void> => {
      const summary = await readSummary(reader, subject);
      after?.({ ...subject, version, format }, summary, store);
    };
    const suite = kind === "suite" ? await reader.take("suite", { name }) : undefined;
    if (suite) reader.at(() => checkSuite(suite));
    const studies = suite?.studies.filter(({ deleted }) => !deleted) ?? [{ name }];
    for (const { name } of suite ? studies : []) before?.({ kind: "study", name });
    for (const { name } of studies) {
      await restoreStudy(restoration, await reader.take("study", { study: name }), counts);
      await summarised({ kind: "study", name });
    }
    if (suite) {
      insertSuite(store, suite);
      await summarised({ kind, name });
    }
    return { subject: { kind, name }, counts, isUnchanged: await reader.end() };
  } finally {
    await reader.close();
    store.close();
  }
}
