import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Restored } from "../api/archive.js";
import { backUp } from "../store/backup.js";
import { openDatabase, UnusableDatabase } from "../store/database.js";
import { isOlder, openBesideServer } from "../store/visit.js";
import { bringIn } from "./import.js";
import { unpack } from "./restore.js";
import { withScratch } from "./scratch.js";

/** Longer than a server waits before it tries a write again, in ms. */
const PAUSE = 30;

/** The database itself, or an upgraded copy in `folder` of one that is older: reading it must not change it. */
export function readable(file: string, folder: string): string {
  if (!existsSync(file)) throw new UnusableDatabase(`There is no database ${file}. Name it with --db or ADM_DB.`);
  if (!isOlder(file)) return file;
  const copy = join(folder, "upgraded.sqlite");
  backUp(file, copy);
  openDatabase(copy).close();
  return copy;
}

/** A server may be using the database meanwhile. */
export async function importInto(file: string, archive: string, mostBytes: number): Promise<Restored> {
  const { store, isShared } = openBesideServer(file);
  try {
    return await withScratch(store.file, async (folder) => {
      const scratch = join(folder, "unpacked.sqlite");
      const restored = await unpack({ file: store.file, archive, scratch, mostBytes });
      await bringIn(store, scratch, restored, isShared ? PAUSE : 0);
      return restored;
    });
  } finally {
    store.close();
  }
}
