import { randomUUID } from "node:crypto";
import type Database from "better-sqlite3";
import { STAGED, stagedName } from "./bin.js";
import { Statements } from "./statements.js";
import type { Tables } from "./store.js";

/** The tables that hold a study, each under the column by which its rows name their owner. Caches are left out. */
const OWNED: Record<string, { column: string; tables: string[] } | undefined> = {
  studies: { column: "study", tables: ["instances", "restarts", "sessions"] },
  sessions: { column: "session", tables: ["iterations", "queries", "bundles"] },
  bundles: { column: "bundle", tables: ["details"] },
};

/** What one write may hold. A row costs about as much to insert as this many bytes. */
const WRITE_BYTES = 2 ** 19;
const ROW_BYTES = 1000;

type Values = Record<string, unknown>;

export interface Row {
  table: string;
  values: Values;
}

/** The new keys of the rows that own those which come next, by the column that names them. */
export type Owners = Partial<Record<string, number>>;

/** The rows of a study and its front, each after its owner, in batches that are quick to write. */
export function* batchesOf(source: Database.Database, study: number): Iterable<Row[]> {
  const prepared = new Map<string, Database.Statement<[unknown], Values>>();
  function* rowsOf(table: string, column: string, key: unknown): Iterable<Row> {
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
  let [batch, bytes]: [Row[], number] = [[], 0];
  for (const row of rowsOf("studies", "key", study)) {
    if (bytes >= WRITE_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(row);
    bytes += Object.values(row.values).reduce<number>(
      (sum, value) => sum + ((value as Buffer)?.length ?? 0),
      ROW_BYTES,
    );
  }
  yield batch;
}

/** Writes a study from another database of the same format into this one, where it stays out of sight until it is whole. */
export class Transplant {
  private readonly sql: Statements;

  constructor(private readonly tables: Tables) {
    this.sql = new Statements(tables.db);
  }

  /** Returns the owners for the next batch. */
  add(batch: Row[], before: Owners): Owners {
    const owners = { ...before };
    for (const { table, values } of batch) {
      const { key: _, ...row } = values;
      for (const column of Object.keys(owners)) if (column in row) row[column] = owners[column];
      if (table === "studies") Object.assign(row, this.stage(String(row.name)));
      if (table === "sessions") row.id = this.freeId(String(row.id));
      const columns = Object.keys(row);
      const { lastInsertRowid } = this.sql.run(
        `INSERT ${table === "fronts" ? "OR IGNORE" : ""} INTO ${table} (${columns}) VALUES (${columns.map(() => "?")})`,
        ...Object.values(row),
      );
      const column = OWNED[table]?.column;
      if (column) owners[column] = Number(lastInsertRowid);
    }
    return owners;
  }

  reveal(study: number, name: string): void {
    this.sql.run("UPDATE studies SET name = ?, deleted = 0 WHERE key = ?", name, study);
  }

  /** An earlier import of that name was cut off, or else it is overtaken now. */
  private stage(name: string): Values {
    const { bin } = this.tables;
    for (const earlier of bin.staged(name)) bin.discardStudy(earlier);
    return { name: stagedName(name), deleted: STAGED };
  }

  /** A session keeps its id, so that its worker can carry on, unless one that is in sight has it. */
  private freeId(id: string): string {
    if (this.tables.sessions.byId(id)) return randomUUID();
    this.sql.run("UPDATE sessions SET id = ? WHERE id = ?", randomUUID(), id);
    return id;
  }
}
