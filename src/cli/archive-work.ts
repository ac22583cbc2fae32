import { tmpdir } from "node:os";
import { join } from "node:path";
import type { EntrySubject, Restored, Subject } from "../api/archive.js";
import { copyIntoStore } from "../archive/import.js";
import type { Verified } from "../archive/restore.js";
import { withScratch } from "../archive/scratch.js";
import { isInUse } from "../store/backup.js";
import type { Tables } from "../store/store.js";
import { Store } from "../store/store.js";
import { Workers } from "../threads/workers.js";
import { NEVER_ABORTED } from "../work/work.js";

/** The commands' work on archives. It runs on a thread, so that Ctrl-C is heard at once. */

/** Longer than a server waits before it tries a write again, in ms. */
const PAUSE = 30;

/** A server may be using the database meanwhile. */
export async function importInto(file: string, archive: string, mostBytes: number, as?: string): Promise<Restored> {
  const pause = isInUse(file) ? PAUSE : 0;
  const store = Store.openAsGuest(file);
  try {
    return await withScratch(store.file, async (folder) => {
      const scratch = join(folder, "unpacked.sqlite");
      const restored = await withWorkers(store, (workers) =>
        workers.for("imports").run("unpack", { archive, scratch, mostBytes, as }, NEVER_ABORTED),
      );
      await copyIntoStore(store, scratch, restored, NEVER_ABORTED, pause);
      return restored;
    });
  } finally {
    store.close();
  }
}

export function verifyFile(archive: string, mostBytes: number): Promise<Verified> {
  return withScratch(join(tmpdir(), "adm"), (folder) =>
    withWorkers(undefined, (workers) =>
      workers
        .for("imports")
        .run("verify", { archive, scratch: join(folder, "unpacked.sqlite"), mostBytes }, NEVER_ABORTED),
    ),
  );
}

export function exportFrom(tables: Tables, subject: Subject | EntrySubject, target: string): Promise<void> {
  return withWorkers(tables, (workers) => workers.for("exports").run("archive", { ...subject, target }, NEVER_ABORTED));
}

function withWorkers<Result>(tables: Tables | undefined, work: (workers: Workers) => Promise<Result>): Promise<Result> {
  const workers = new Workers(tables);
  return work(workers).finally(() => workers.close());
}
