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
    this.note = `${real}-owner.json`;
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
    let who = "another adm process. Wait for it";
    try {
      const { pid, host, url }: Owner = JSON.parse(readFileSync(this.note, "utf8"));
      who = `adm process ${pid} on ${host}${url ? `, which serves it at ${url}. Use that server (--url)` : ". Wait for it"}`;
    } catch {
      // It has only just started.
    }
    return new UnusableDatabase(
      `The database ${file} is in use by ${who}, stop it, or choose another database with --db.`,
    );
  }
}
