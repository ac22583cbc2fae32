import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from "node:fs";
import { APPLICATION_ID, openForReading, UnusableDatabase } from "./database.js";

/** Copies one consistent state of a database, even while a server writes to it. It never overwrites a file. */
export function backUp(file: string, target: string): void {
  if (!existsSync(file)) throw new UnusableDatabase(`There is no database ${file}. Name it with --db or ADM_DB.`);
  if (existsSync(target)) throw new UnusableDatabase(`${target} exists already. Choose a new name for the backup.`);
  const partial = `${target}.${process.pid}.partial`;
  const db = openForReading(file);
  try {
    if (db.pragma("application_id", { simple: true }) !== APPLICATION_ID) throw new Error("it is not an adm database");
    db.prepare("VACUUM INTO ?").run(partial);
    const descriptor = openSync(partial, "r+");
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw new UnusableDatabase(`Cannot copy ${file} to ${target}: ${(error as Error).message}.`);
  } finally {
    db.close();
  }
}
