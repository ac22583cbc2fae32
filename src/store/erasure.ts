import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "./store.js";

/** Writing what people have said so that it can be erased from the file, and erasing it. */

/** How long an erasure waits for readers of the old state before it answers, and how often it looks, in ms. */
const PATIENCE = 2000;
const RETRY = 50;

/**
 * Every write to a trial's tables goes through here: SQLite then overwrites the space that it frees. For the other tables
 * that would make deleting a large study much slower.
 */
export function writeErasably<Result>(store: Store, write: () => Result): Promise<Result> {
  return store.write(() => {
    store.db.exec("PRAGMA secure_delete = ON");
    try {
      return write();
    } finally {
      store.db.exec("PRAGMA secure_delete = OFF");
    }
  });
}

/** Runs a write that deletes people, and leaves nothing of their text in the database or its log. */
export async function erase(store: Store, deletePeople: () => void): Promise<void> {
  await writeErasably(store, () => {
    deletePeople();
    // When SQLite moves a row between pages, a copy can stay in a page's unused part. Only emptying the table clears that.
    store.db.exec(`CREATE TEMP TABLE kept_steps AS SELECT * FROM steps; DELETE FROM steps;
      INSERT INTO steps SELECT * FROM kept_steps; DROP TABLE kept_steps`);
  });
  await Promise.race([emptyLog(store), sleep(PATIENCE, undefined, { ref: false })]);
}

/** The log holds earlier versions of pages. It can be emptied only while nobody reads, so this keeps trying. */
export async function emptyLog({ db }: Store): Promise<void> {
  const isEmptied = (): boolean => {
    try {
      return db.pragma("wal_checkpoint(TRUNCATE)", { simple: true }) === 0;
    } catch {
      return false;
    }
  };
  while (db.open && !isEmptied()) await sleep(RETRY, undefined, { ref: false });
}
