import { setTimeout as sleep } from "node:timers/promises";
import type { EntrySubject, Subject } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import { findBenchmark, findEntry } from "../benchmarks/stored.js";
import { checkFree, studiesIn } from "../exports/subject.js";
import type { Owners } from "../store/copy-study.js";
import { batchesOf, copyBatch } from "../store/copy-study.js";
import { openForReading } from "../store/database.js";
import { type Store, Tables } from "../store/store.js";
import { dropped } from "../work/work.js";
import { checkEntryFits } from "./entry.js";
import { insertSuite, suiteLine } from "./suite.js";

/**
 * Copies what has been unpacked into the store, a little at a time and out of sight. The last write reveals all of it.
 * `pause` is the time, in ms, to leave the database to another process after each write.
 */
export async function copyIntoStore(
  store: Store,
  scratch: string,
  subject: Subject | EntrySubject,
  signal: AbortSignal,
  pause = 0,
): Promise<void> {
  const write = async <Result>(work: () => Result): Promise<Result> => {
    const result = await store.write(work);
    if (pause > 0) await sleep(pause);
    return result;
  };
  const staged = new Map<string, number>();
  const checkStaged = (study: number | undefined): void => {
    if (study === undefined || store.studies.isStaged(study)) return;
    throw new Refusal(
      409,
      "import-interrupted",
      "A server started on the database meanwhile. This import changed nothing.",
    );
  };
  const source = new Tables(openForReading(scratch));
  try {
    const holders =
      subject.kind === "entry" ? [findEntry(source, subject.benchmark, subject.name)] : studiesIn(source, subject);
    for (const { key, name } of holders) {
      let owners: Owners = {};
      for (const batch of batchesOf(source.db, key)) {
        owners = await write(() => {
          if (signal.aborted) throw dropped();
          checkStaged(owners.study);
          return copyBatch(store, batch, owners);
        });
        staged.set(name, owners.study as number);
      }
    }
    await write(() => {
      for (const key of staged.values()) checkStaged(key);
      if (subject.kind === "entry") return revealEntry(store, source, subject, staged.get(subject.name));
      for (const [name, key] of staged) {
        checkFree(store, { kind: "study", name });
        store.studies.reveal(key, name);
      }
      if (subject.kind === "study") return;
      checkFree(store, subject);
      insertSuite(store, suiteLine(source, subject.name));
    });
  } finally {
    source.db.close();
    await store.removeStaged([...staged.values()]);
  }
}

/** A benchmark of its author's own comes with it, unless it is here already. */
function revealEntry(store: Store, source: Tables, subject: EntrySubject, study: number | undefined): void {
  const { benchmark, name } = subject;
  checkEntryFits(store, subject, findBenchmark(source, benchmark));
  const missing = store.benchmarks.keyOf(benchmark) === undefined && source.benchmarks.packed(benchmark);
  if (missing) store.benchmarks.insert(missing);
  store.entries.insert(findEntry(source, benchmark, name), study);
}
