import type { Change } from "../adm/context.js";
import type { Notice, Preference } from "../api/sessions.js";
import type { Standing } from "./sessions.js";
import { fromBlob, fromJson, type Statements, toBlob, toJson } from "./statements.js";

export interface StoredIteration {
  number: number;
  preference: Preference;
  /** As sent, row after row. */
  solutions: Float64Array;
  variables?: number[][];
  evaluations?: number;
  /** Of its best row. */
  score?: number;
  poolSize: number;
  answer: { standing: Standing; warnings: Notice[] };
}

interface Row {
  number: number;
  preference: string;
  solutions: Buffer;
  variables: string | null;
  evaluations: number | null;
  score: number | null;
  pool_size: number;
  answer: string;
}

const SELECT = "SELECT number, preference, solutions, variables, evaluations, score, pool_size, answer FROM iterations";

function fromRow(row: Row): StoredIteration {
  return {
    number: row.number,
    preference: JSON.parse(row.preference),
    solutions: fromBlob(row.solutions),
    variables: fromJson(row.variables),
    evaluations: row.evaluations ?? undefined,
    score: row.score ?? undefined,
    poolSize: row.pool_size,
    answer: JSON.parse(row.answer),
  };
}

export class IterationTable {
  constructor(private readonly sql: Statements) {}

  one(session: number, number: number): StoredIteration | undefined {
    const row = this.sql.one<Row>(`${SELECT} WHERE session = ? AND number = ?`, session, number);
    return row && fromRow(row);
  }

  all(session: number): StoredIteration[] {
    return this.sql.all<Row>(`${SELECT} WHERE session = ? ORDER BY number`, session).map(fromRow);
  }

  variables(session: number, number: number): number[][] | undefined {
    const sql = "SELECT variables FROM iterations WHERE session = ? AND number = ?";
    return fromJson(this.sql.one<Pick<Row, "variables">>(sql, session, number)?.variables ?? null);
  }

  /** What iterations 1 to `last` did to the context. */
  changes(session: number, last: number): Change[] {
    const sql = "SELECT entered, withdrawn, explored FROM iterations WHERE session = ? AND number <= ? ORDER BY number";
    return this.sql
      .all<{ entered: Buffer; withdrawn: string; explored: string | null }>(sql, session, last)
      .map((row) => ({
        entered: fromBlob(row.entered),
        withdrawn: JSON.parse(row.withdrawn),
        explored: fromJson(row.explored),
      }));
  }

  insert(session: number, iteration: StoredIteration, change: Change): void {
    this.sql.run(
      `INSERT INTO iterations (session, number, score, pool_size, evaluations, truncated, withdrawn, explored, entered,
         preference, answer, solutions, variables) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      session,
      iteration.number,
      iteration.score,
      iteration.poolSize,
      iteration.evaluations,
      iteration.preference.truncated ? 1 : 0,
      JSON.stringify(change.withdrawn),
      toJson(change.explored),
      toBlob(change.entered),
      JSON.stringify(iteration.preference),
      JSON.stringify(iteration.answer),
      toBlob(iteration.solutions),
      toJson(iteration.variables),
    );
  }
}
