import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdtempSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { checkIsOurs, isOlder, openDatabase, openForReading, UnusableDatabase } from "./database.js";

/** Copies one consistent state of a database, even while a server writes to it. It never overwrites a file. */
export function backUp(file: string, target: string): void {
  if (existsSync(target)) throw new UnusableDatabase(`${target} exists already. Choose a new name for the backup.`);
  let folder: string | undefined;
  try {
    folder = mkdtempSync(`${target}.partial-`);
    const db = openForReading(withoutTrace(file, folder));
    try {
      db.prepare("VACUUM INTO ?").run(join(folder, "compact.sqlite"));
    } finally {
      db.close();
    }
    replaceDurably(join(folder, "compact.sqlite"), target);
  } catch (error) {
    if (error instanceof UnusableDatabase) throw error;
    throw new UnusableDatabase(`Cannot copy ${file} to ${target}: ${(error as Error).message}.`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** A database to read in place of `file`, which is left as it is: the file itself, or an upgraded copy in `folder`. */
export function readableCopy(file: string, folder: string): string {
  const source = withoutTrace(file, folder);
  if (!isOlder(source)) return source;
  const copy = source === file ? join(folder, "upgraded.sqlite") : source;
  if (source === file) backUp(file, copy);
  openDatabase(copy).close();
  return copy;
}

/** Renames a file, so that both its content and its new name survive a power cut. */
export function replaceDurably(source: string, target: string): void {
  sync(source, "r+");
  renameSync(source, target);
  try {
    sync(dirname(target), "r");
  } catch (error) {
    // Windows and some network file systems cannot sync a folder, nor can a user who may not list it.
    if (!/^(EISDIR|EPERM|EACCES|EINVAL|ENOTSUP)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Only a process that has the database open, or that crashed, leaves a log. */
export function isInUse(file: string): boolean {
  return existsSync(file) && existsSync(`${realpathSync(file)}-wal`);
}

/**
 * The database itself if it is in use, and otherwise a copy in `folder`. SQLite would leave a log beside an idle database
 * even to read it, and that can lock its owner out.
 */
function withoutTrace(file: string, folder: string): string {
  if (!existsSync(file)) throw new UnusableDatabase(`There is no database ${file}. Name it with --db or ADM_DB.`);
  checkIsOurs(file);
  if (isInUse(file)) return file;
  const [copy, { mtimeMs }] = [join(folder, "copy.sqlite"), statSync(file)];
  copyFileSync(file, copy);
  chmodSync(copy, 0o600);
  if (!isInUse(file) && statSync(file).mtimeMs === mtimeMs) return copy;
  throw new UnusableDatabase(`A server started on ${file} while it was being read. Try again.`);
}
