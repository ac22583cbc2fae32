import { setTimeout as sleep } from "node:timers/promises";
import type { Subject } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import { openForReading } from "../store/database.js";
import { type Store, Tables } from "../store/store.js";
import { batchesOf, type Owners, Transplant } from "../store/transplant.js";
import { checkFree, studiesIn } from "./subject.js";
import { insertSuite, suiteLine } from "./suite.js";

/**
 * Copies what has been unpacked into the store, a little at a time and out of sight. The last write reveals all of it.
 * `pause` is the time, in ms, to leave the database to another process after each write.
 */
export async function bringIn(store: Store, scratch: string, subject: Subject, pause = 0): Promise<void> {
  const write = async <Result>(work: () => Result): Promise<Result> => {
    const result = await store.write(work);
    if (pause > 0) await sleep(pause);
    return result;
  };
  const transplant = new Transplant(store);
  const staged = new Map<string, number>();
  const isStaged = (name: string): boolean => store.bin.staged(name)[0] === staged.get(name);
  const source = new Tables(openForReading(scratch));
  try {
    for (const { key, name } of studiesIn(source, subject)) {
      let owners: Owners = {};
      for (const batch of batchesOf(source.db, key)) {
        owners = await write(() => {
          if (staged.has(name) && !isStaged(name)) throw overtaken();
          return transplant.add(batch, owners);
        });
        staged.set(name, owners.study as number);
      }
    }
    await write(() => {
      for (const [name, key] of staged) {
        checkFree(store, { kind: "study", name });
        if (!isStaged(name)) throw overtaken();
        transplant.reveal(key, name);
      }
      if (subject.kind === "study") return;
      checkFree(store, subject);
      insertSuite(store, suiteLine(source, subject.name));
    });
  } finally {
    source.db.close();
    try {
      const left = [...staged].filter(([name]) => isStaged(name));
      await write(() => {
        for (const [, key] of left) store.bin.discardStudy(key);
      });
      while (!(await write(() => store.bin.emptySome())));
    } catch {
      // What is left is out of sight, and goes when a server next starts.
    }
  }
}

function overtaken(): Refusal {
  const detail =
    "A server started on the database, or another import of the same name began. This one changed nothing.";
  return new Refusal(409, "import-interrupted", detail);
}
