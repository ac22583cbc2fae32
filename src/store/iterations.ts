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

/** The figures of one iteration of a run. */
export interface StoredStep {
  score: number | null;
  poolSize: number;
  evaluations: number | null;
  truncated: number;
  share: number | null;
  error: number | null;
  /** How many rows were sent. */
  rows: number;
  phase: Preference["phase"] | null;
  /** The codes of its warnings, with commas between. */
  warnings: string | null;
}

/** What was asked for in an iteration, and what came. */
export type StoredExchange = Pick<StoredIteration, "solutions"> & Pick<Preference, "aspiration">;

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

  steps(session: number, k: number): StoredStep[] {
    return this.sql.all(
      `SELECT score, pool_size AS poolSize, evaluations, truncated, share, error, CAST(length(solutions) / 8 / ? AS INTEGER) AS rows,
         preference ->> 'phase' AS phase,
         (SELECT group_concat(value ->> 'code') FROM json_each(answer, '$.warnings')) AS warnings
       FROM iterations i LEFT JOIN volumes v ON v.session = i.session AND v.iteration = i.number
       WHERE i.session = ? ORDER BY i.number`,
      k,
      session,
    );
  }

  exchange(session: number, number: number): StoredExchange {
    const sql =
      "SELECT preference -> 'aspiration' AS aspiration, solutions FROM iterations WHERE session = ? AND number = ?";
    const [row] = this.sql.all<{ aspiration: string; solutions: Buffer }>(sql, session, number);
    return { aspiration: JSON.parse(row.aspiration), solutions: fromBlob(row.solutions) };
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
