import { accessSync, closeSync, constants, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { packageFile } from "../package-files.js";
import { sqliteCode } from "./committer.js";
import { adviceOn } from "./file-system.js";

/** "ADM1", which marks a file as ours. */
const APPLICATION_ID = 0x41444d31;

/** 2 MB for each connection, not 16: every thread has one, and the operating system keeps the pages anyway. */
const PAGE_CACHE = "cache_size = -2000";

/** A database that cannot be used. The message is one line, for the operator. */
export class UnusableDatabase extends Error {}

/** Opens or creates the database and brings it up to date. A file that is not ours, or is newer, is left untouched. */
export function openDatabase(file: string, migrationsFolder = packageFile("migrations")): Database.Database {
  let db: Database.Database | undefined;
  try {
    const migrations = readMigrations(migrationsFolder);
    if (existsSync(file)) {
      accessSync(file, constants.R_OK | constants.W_OK);
      if (formatOf(file, migrations.length) < migrations.length) checkIdle(file);
    }
    db = new Database(file);
    db.pragma("synchronous = FULL");
    // On macOS a plain sync leaves the data in the drive's cache. Other systems ignore this.
    db.pragma("fullfsync = ON");
    db.pragma("foreign_keys = ON");
    // A migration can leave a log as large as the database.
    if (migrate(db, file, migrations)) db.pragma("wal_checkpoint(TRUNCATE)");
    db.pragma("journal_mode = WAL");
    // Savepoints stay in memory, and the log is folded into the file at 16 MB, not 4: each fold costs two more syncs.
    db.pragma("temp_store = MEMORY");
    db.pragma("wal_autocheckpoint = 4000");
    db.pragma(PAGE_CACHE);
    // Waiting for another process would block every request; the committer waits without blocking.
    db.pragma("busy_timeout = 0");
    return db;
  } catch (error) {
    db?.close();
    throw error instanceof UnusableDatabase ? error : cannotUse(file, error);
  }
}

export function cannotUse(file: string, error: unknown): UnusableDatabase {
  return new UnusableDatabase(`Cannot use the database ${file}: ${(error as Error).message}. ${adviceOn(file, error)}`);
}

/** Refuses another program's file. A database of any format passes. */
export function checkIsOurs(file: string): void {
  if (formatOf(file, Infinity) === 0) checkMarks(file, -1, 0, 0);
}

/** Whether opening the database would upgrade it. */
export function isOlder(file: string): boolean {
  const newest = readMigrations(packageFile("migrations")).length;
  return formatOf(file, newest) < newest;
}

export function openForReading(file: string): Database.Database {
  const db = new Database(file, { readonly: true, fileMustExist: true });
  db.pragma(PAGE_CACHE);
  return db;
}

function readMigrations(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /^\d+-.*\.sql$/.test(name));
  return names.sort().map((name) => readFileSync(join(folder, name), "utf8"));
}

/** Reads the marks straight from the file: merely opening another program's database can rewrite it. */
function formatOf(file: string, newest: number): number {
  const header = Buffer.alloc(108);
  const descriptor = openSync(file, "r");
  try {
    if (readSync(descriptor, header, 0, header.length, 0) === 0) return 0;
  } finally {
    closeSync(descriptor);
  }
  const isSqlite = header.toString("latin1", 0, 16) === "SQLite format 3\0";
  const format = checkMarks(file, isSqlite ? header.readInt32BE(68) : -1, header.readInt32BE(60), newest);
  if (!existsSync(`${file}-wal`)) return format;
  // A crash may have left a migration in the log alone.
  const db = openForReading(file);
  try {
    return checkMarks(file, APPLICATION_ID, versionOf(db), newest);
  } finally {
    db.close();
  }
}

/** An earlier version's server does not announce itself as the owner, and could not go on after an upgrade. */
function checkIdle(file: string): void {
  if (!existsSync(`${file}-wal`)) return;
  const db = new Database(file, { timeout: 0 });
  try {
    db.pragma("locking_mode = EXCLUSIVE");
    db.exec("BEGIN EXCLUSIVE");
  } catch (error) {
    if (!sqliteCode(error)?.startsWith("SQLITE_BUSY")) throw error;
    throw new UnusableDatabase(
      `An earlier version of adm is using ${file}, and could not go on if it were upgraded. Stop that server first.`,
    );
  } finally {
    db.close();
  }
}

/** Returns the version. */
function checkMarks(file: string, application: number, version: number, newest: number): number {
  if (application !== APPLICATION_ID) {
    throw new UnusableDatabase(
      `${file} is not an adm database, and was left untouched. Choose another file with --db.`,
    );
  }
  if (version > newest) {
    const formats = `format ${version}; this version reads up to ${newest}`;
    throw new UnusableDatabase(`${file} was written by a newer adm (${formats}), and was left untouched. Upgrade adm.`);
  }
  return version;
}

function versionOf(db: Database.Database): number {
  return db.pragma("user_version", { simple: true }) as number;
}

/** Returns whether any was pending. They share one transaction, so a failure leaves the file as it was. */
function migrate(db: Database.Database, file: string, migrations: string[]): boolean {
  const upgrade = db.transaction(() => {
    const version = checkMarks(file, APPLICATION_ID, versionOf(db), migrations.length);
    if (version === migrations.length) return false;
    for (const migration of migrations.slice(version)) db.exec(migration);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
    return true;
  });
  return upgrade.immediate();
}
