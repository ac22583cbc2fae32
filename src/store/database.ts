import { accessSync, closeSync, constants, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { packageFile } from "../package-files.js";

/** "ADM1", which marks a file as ours. */
export const APPLICATION_ID = 0x41444d31;

/** A database that cannot be used. The message is one line, for the operator. */
export class UnusableDatabase extends Error {}

/** Opens or creates the database and brings it up to date. A file that is not ours, or is newer, is left untouched. */
export function openDatabase(file: string, migrationsFolder = packageFile("migrations")): Database.Database {
  let db: Database.Database | undefined;
  try {
    const migrations = readMigrations(migrationsFolder);
    if (existsSync(file)) {
      accessSync(file, constants.R_OK | constants.W_OK);
      checkHeader(file, migrations.length);
    }
    db = new Database(file);
    db.pragma("synchronous = FULL");
    db.pragma("foreign_keys = ON");
    migrate(db, file, migrations);
    db.pragma("journal_mode = WAL");
    // Savepoints stay in memory, and the log is folded into the file at 16 MB, not 4: each fold costs two more syncs.
    db.pragma("temp_store = MEMORY");
    db.pragma("wal_autocheckpoint = 4000");
    // Waiting for another process would block every request; the committer waits without blocking.
    db.pragma("busy_timeout = 0");
    return db;
  } catch (error) {
    db?.close();
    if (error instanceof UnusableDatabase) throw error;
    const mend = "Check that its folder exists and can be written, or choose another file with --db.";
    throw new UnusableDatabase(`Cannot use the database ${file}: ${(error as Error).message}. ${mend}`);
  }
}

export function openForReading(file: string): Database.Database {
  return new Database(file, { readonly: true, fileMustExist: true });
}

function readMigrations(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /^\d+-.*\.sql$/.test(name));
  return names.sort().map((name) => readFileSync(join(folder, name), "utf8"));
}

/** Reads the marks straight from the file: merely opening another program's database can rewrite it. */
function checkHeader(file: string, newest: number): void {
  const header = Buffer.alloc(108);
  const descriptor = openSync(file, "r");
  try {
    if (readSync(descriptor, header, 0, header.length, 0) === 0) return;
  } finally {
    closeSync(descriptor);
  }
  const isSqlite = header.toString("latin1", 0, 16) === "SQLite format 3\0";
  checkMarks(file, isSqlite ? header.readInt32BE(68) : -1, header.readInt32BE(60), newest);
  if (!existsSync(`${file}-wal`)) return;
  // A crash may have left a newer version's migration in the log alone.
  const db = openForReading(file);
  try {
    checkMarks(file, APPLICATION_ID, versionOf(db), newest);
  } finally {
    db.close();
  }
}

function checkMarks(file: string, application: number, version: number, newest: number): void {
  if (application !== APPLICATION_ID) {
    throw new UnusableDatabase(
      `${file} is not an adm database, and was left untouched. Choose another file with --db.`,
    );
  }
  if (version > newest) {
    const formats = `format ${version}; this version reads up to ${newest}`;
    throw new UnusableDatabase(`${file} was written by a newer adm (${formats}), and was left untouched. Upgrade adm.`);
  }
}

function versionOf(db: Database.Database): number {
  return db.pragma("user_version", { simple: true }) as number;
}

/** All pending migrations share one transaction, so a failure leaves the file as it was. */
function migrate(db: Database.Database, file: string, migrations: string[]): void {
  const upgrade = db.transaction(() => {
    const version = versionOf(db);
    checkMarks(file, APPLICATION_ID, version, migrations.length);
    for (const migration of migrations.slice(version)) db.exec(migration);
    if (version === migrations.length) return;
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}
