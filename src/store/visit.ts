import { existsSync } from "node:fs";
import Database from "better-sqlite3";
import { sqliteCode } from "./committer.js";
import { APPLICATION_ID, openDatabase, openForReading, UnusableDatabase } from "./database.js";
import { Store, Tables } from "./store.js";

/** How a command uses a database that a server may be using too. */

/** How long it waits for the server to finish a write, in ms. */
const PATIENCE = 30_000;

/** Whether a file is an adm database that opening would upgrade. */
export function isOlder(file: string): boolean {
  const formatOf = (db: Database.Database): number => {
    try {
      const isOurs = db.pragma("application_id", { simple: true }) === APPLICATION_ID;
      return isOurs ? (db.pragma("user_version", { simple: true }) as number) : Number.NaN;
    } finally {
      db.close();
    }
  };
  let format = Number.NaN;
  try {
    format = formatOf(openForReading(file));
  } catch (error) {
    if (sqliteCode(error) !== "SQLITE_NOTADB")
      throw new UnusableDatabase(`Cannot read the database ${file}: ${(error as Error).message}.`);
  }
  if (Number.isNaN(format)) throw new UnusableDatabase(`${file} is not an adm database. Name one with --db or ADM_DB.`);
  const newest = formatOf(openDatabase(":memory:"));
  if (format > newest) throw new UnusableDatabase(`${file} was written by a newer adm. Upgrade adm.`);
  return format < newest;
}

/** Opens a database for writing, or creates it. It is not upgraded under an earlier version's server. */
export function openBesideServer(file: string): { store: Store; isShared: boolean } {
  // Only a process that has it open, or that crashed, leaves a log.
  const isShared = existsSync(`${file}-wal`);
  if (isShared && isOlder(file) && isHeld(file)) {
    throw new UnusableDatabase(
      `An earlier version of adm is using ${file}, and could not go on if it were upgraded. Stop that server first.`,
    );
  }
  const store = Store.open(file);
  store.db.pragma(`busy_timeout = ${PATIENCE}`);
  return { store, isShared };
}

/** As `readSnapshot`, for reading that waits now and then. */
export async function holdSnapshot<Result>(file: string, read: (tables: Tables) => Promise<Result>): Promise<Result> {
  const db = openForReading(file);
  try {
    db.exec("BEGIN");
    return await read(new Tables(db));
  } finally {
    db.close();
  }
}

function isHeld(file: string): boolean {
  const db = new Database(file, { timeout: 0 });
  try {
    db.pragma("locking_mode = EXCLUSIVE");
    db.exec("BEGIN EXCLUSIVE");
    return false;
  } catch (error) {
    if (sqliteCode(error)?.startsWith("SQLITE_BUSY")) return true;
    throw error;
  } finally {
    db.close();
  }
}
