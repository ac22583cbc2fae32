import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import { checkIsOurs, isOlder, openDatabase, openForReading, UnusableDatabase } from "./database.js";

/** Copies one consistent state of a database, even while a server writes to it. It never overwrites a file. */
export function backUp(file: string, target: string): void {
  if (existsSync(target)) throw new UnusableDatabase(`${target} exists already. Choose a new name for the backup.`);
  const partial = `${target}.${process.pid}.partial`;
  try {
    copyDatabase(file, partial);
    replaceDurably(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    if (error instanceof UnusableDatabase) throw error;
    throw new UnusableDatabase(`Cannot copy ${file} to ${target}: ${(error as Error).message}.`);
  }
}

/** A database to read in place of `file`, which is left as it is: the file itself, or an upgraded copy in `folder`. */
export function readableCopy(file: string, folder: string): string {
  if (isInUse(file) && !isOlder(file)) return file;
  const copy = join(folder, "copy.sqlite");
  copyDatabase(file, copy);
  openDatabase(copy).close();
  return copy;
}

export function replaceDurably(source: string, target: string): void {
  const descriptor = openSync(source, "r+");
  fsyncSync(descriptor);
  closeSync(descriptor);
  renameSync(source, target);
}

/** Only a process that has the database open, or that crashed, leaves a log. */
export function isInUse(file: string): boolean {
  return existsSync(file) && existsSync(`${realpathSync(file)}-wal`);
}

/** SQLite would leave a log beside an idle database even to read it, and that can lock its owner out. */
function copyDatabase(file: string, target: string): void {
  if (!existsSync(file)) throw new UnusableDatabase(`There is no database ${file}. Name it with --db or ADM_DB.`);
  checkIsOurs(file);
  if (isInUse(file)) {
    const db = openForReading(file);
    try {
      db.prepare("VACUUM INTO ?").run(target);
    } finally {
      db.close();
    }
    return;
  }
  const { mtimeMs } = statSync(file);
  copyFileSync(file, target);
  chmodSync(target, statSync(target).mode | 0o600);
  if (isInUse(file) || statSync(file).mtimeMs !== mtimeMs)
    throw new UnusableDatabase(`A server started on ${file} while it was being read. Try again.`);
}
