import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import Database from "better-sqlite3";
import { sqliteCode } from "./committer.js";
import { cannotUse, UnusableDatabase } from "./database.js";

interface Owner {
  pid: number;
  host: string;
  /** Where it serves the database, if it does. */
  url?: string;
}

function noteOf(file: string): string {
  return `${existsSync(file) ? realpathSync(file) : file}-owner.json`;
}

/** Undefined if nobody has said so. A process that was killed leaves its note behind. */
function ownerOf(file: string): Owner | undefined {
  try {
    return JSON.parse(readFileSync(noteOf(file), "utf8"));
  } catch {
    return undefined;
  }
}

/** Where a process of this computer serves a database that is in use. */
export function servedAt(file: string): string | undefined {
  const owner = ownerOf(file);
  return owner?.host === hostname() ? owner.url : undefined;
}

/**
 * The claim of one process to a database. It is SQLite's own lock on an empty file beside the database, which the
 * system lifts however the process ends. A second file says who holds it.
 */
export class Ownership {
  private readonly lock: Database.Database;
  private readonly note: string;

  /** Throws if the database has an owner. */
  constructor(file: string) {
    const real = existsSync(file) ? realpathSync(file) : file;
    this.note = noteOf(file);
    let lock: Database.Database | undefined;
    try {
      lock = new Database(`${real}-lock`, { timeout: 0 });
      lock.pragma("journal_mode = MEMORY");
      this.lock = lock.exec("BEGIN EXCLUSIVE");
    } catch (error) {
      lock?.close();
      throw sqliteCode(error) === "SQLITE_BUSY" ? this.inUse(file) : cannotUse(file, error);
    }
    this.announce();
  }

  announce(url?: string): void {
    try {
      writeFileSync(this.note, JSON.stringify({ pid: process.pid, host: hostname(), url } satisfies Owner));
    } catch {
      // A database on a full disk must still open, so that something can be deleted from it.
    }
  }

  release(): void {
    // Windows cannot remove a file that is open. Elsewhere it goes first, so that nobody locks a file that is about to go.
    if (process.platform !== "win32") rmSync(this.lock.name, { force: true });
    rmSync(this.note, { force: true });
    this.lock.close();
  }

  private inUse(file: string): UnusableDatabase {
    // An owner that has only just started has no note yet.
    const owner = ownerOf(file);
    const advice = owner?.url ? `, which serves it at ${owner.url}. Use that server (--url)` : ". Wait for it";
    const who = `${owner ? `adm process ${owner.pid} on ${owner.host}` : "another adm process"}${advice}`;
    return new UnusableDatabase(
      `The database ${file} is in use by ${who}, stop it, or choose another database with --db.`,
    );
  }
}
