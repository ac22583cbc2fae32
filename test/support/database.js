import Database from "better-sqlite3";

/** Reads one value from a database that another process may be writing. */
export function firstValue(file, sql) {
  const db = new Database(file, { readonly: true, fileMustExist: true });
  try {
    return db.prepare(sql).pluck().get();
  } finally {
    db.close();
  }
}
