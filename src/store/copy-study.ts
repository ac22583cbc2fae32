import { randomUUID } from "node:crypto";
import type Database from "better-sqlite3";
import { sum } from "../lists.js";
import { inBatches } from "./packed-details.js";
import type { Tables } from "./store.js";
import { hiddenName } from "./studies.js";

/** The tables that hold a study, each under the column by which its rows name their owner. Caches are left out. */
const OWNED: Record<string, { column: string; tables: string[] } | undefined> = {
  studies: { column: "study", tables: ["instances", "restarts", "sessions"] },
  sessions: { column: "session", tables: ["iterations", "queries", "bundles"] },
  bundles: { column: "bundle", tables: ["details"] },
};

type Values = Record<string, unknown>;

interface CopiedRow {
  table: string;
  values: Values;
}

/** The new keys of the rows that own those which come next, by the column that names them. */
export type Owners = Partial<Record<string, number>>;

/** The rows of a study and its front, each after its owner, in batches that are quick to write. */
export function batchesOf(source: Database.Database, study: number): Iterable<CopiedRow[]> {
  const prepared = new Map<string, Database.Statement<[unknown], Values>>();
  function* rowsOf(table: string, column: string, key: unknown): Iterable<CopiedRow> {
    const statement = prepared.get(table) ?? source.prepare(`SELECT * FROM ${table} WHERE ${column} = ?`);
    prepared.set(table, statement);
    const owned = OWNED[table];
    for (const values of statement.iterate(key)) {
      yield { table, values };
      if (table === "studies")
        yield* rowsOf("fronts", "digest", JSON.parse(String(values.shared_settings)).paretoFrontDigest);
      if (owned) for (const other of owned.tables) yield* rowsOf(other, owned.column, values.key);
    }
  }
  return inBatches(rowsOf("studies", "key", study), ({ values }) =>
    sum(Object.values(values).map((value) => (value as Buffer)?.length ?? 0)),
  );
}

/** Writes a batch from another database of the same format into a staged study. Returns the owners for the next. */
export function copyBatch({ sql, sessions }: Tables, batch: CopiedRow[], before: Owners): Owners {
  const owners = { ...before };
  for (const { table, values } of batch) {
    const { key: _, ...row } = values;
    for (const column of Object.keys(owners)) if (column in row) row[column] = owners[column];
    if (table === "studies") Object.assign(row, { name: hiddenName(), state: "staged" });
    // A session keeps its id, so that its worker can carry on, unless one that is in sight has it.
    if (table === "sessions" && sessions.byId(String(row.id))) row.id = randomUUID();
    if (table === "sessions") sql.run("UPDATE sessions SET id = ? WHERE id = ?", randomUUID(), row.id);
    const columns = Object.keys(row);
    const { lastInsertRowid } = sql.run(
      `INSERT ${table === "fronts" ? "OR IGNORE" : ""} INTO ${table} (${columns}) VALUES (${columns.map(() => "?")})`,
      ...Object.values(row),
    );
    const column = OWNED[table]?.column;
    if (column) owners[column] = Number(lastInsertRowid);
  }
  return owners;
}
