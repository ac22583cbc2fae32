import type Database from "better-sqlite3";
import { stopIfDropped } from "../work/work.js";

export interface Page {
  limit: number;
  offset: number;
}

export const WHOLE: Page = { limit: Infinity, offset: 0 };

/** A connection's statements, each prepared when it is first used. */
export class Statements {
  private readonly prepared = new Map<string, Database.Statement>();

  constructor(private readonly db: Database.Database) {}

  one<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.statement(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.statement(sql).all(...parameters) as Row[];
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...parameters: unknown[]): Value | undefined {
    return this.statement(sql)
      .pluck()
      .get(...parameters) as Value | undefined;
  }

  count(sql: string, ...parameters: unknown[]): number {
    return this.value<number>(sql, ...parameters) ?? 0;
  }

  run(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.statement(sql).run(...parameters);
  }

  private statement(sql: string): Database.Statement {
    stopIfDropped();
    let statement = this.prepared.get(sql);
    if (!statement) {
      statement = this.db.prepare(sql);
      this.prepared.set(sql, statement);
    }
    return statement;
  }
}

export function toBlob(numbers: Float64Array): Buffer {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

/** Copies, since a blob's bytes need not be aligned. */
export function fromBlob(blob: Buffer): Float64Array {
  return new Float64Array(new Uint8Array(blob).buffer);
}

export function toJson(value: unknown): string | null {
  return value === undefined ? null : JSON.stringify(value);
}

export function fromJson<Value>(json: string | null): Value | undefined {
  return json === null ? undefined : (JSON.parse(json) as Value);
}

/**
 * A row's columns, with the fields of its JSON column `record`.
 * On Node 20, a literal that starts with a spread would leave 1 kB in the old generation.
 */
export function withRecord<Stored>({ record, ...columns }: { record: string }): Stored {
  return Object.assign(JSON.parse(record), columns);
}
