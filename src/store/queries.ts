import type { QueryRecord } from "../run/state.js";
import { fromBlob, type Statements, toBlob } from "./statements.js";

/** What the person was asked while an iteration was open. */
export interface Effort {
  iteration: number;
  queries: number;
  points: number;
}

type QueryRow = Pick<QueryRecord, "number" | "iteration" | "kind"> & { points: Buffer; answer: string; wrong: number };

export class QueryTable {
  constructor(private readonly sql: Statements) {}

  one(session: number, number: number): QueryRecord | undefined {
    const sql = "SELECT number, iteration, kind, wrong, answer, points FROM queries WHERE session = ? AND number = ?";
    const row = this.sql.one<QueryRow>(sql, session, number);
    if (!row) return undefined;
    const { wrong, answer, points, ...rest } = row;
    return { ...rest, points: fromBlob(points), answer: JSON.parse(answer), isWrong: wrong === 1 };
  }

  /** In order, for the iterations that had a query. The last of them may be one that was never sent. */
  effort(session: number): Effort[] {
    return this.sql.all(
      `SELECT iteration, count(*) AS queries, sum(point_count) AS points FROM queries
       WHERE session = ? GROUP BY iteration ORDER BY iteration`,
      session,
    );
  }

  /** How many had been answered when an iteration was sent. */
  countUpTo(session: number, iteration: number): number {
    return this.sql.count("SELECT count(*) FROM queries WHERE session = ? AND iteration <= ?", session, iteration);
  }

  countWrong(session: number): number {
    return this.sql.count("SELECT count(*) FROM queries WHERE session = ? AND wrong", session);
  }

  insert(session: number, query: QueryRecord, pointCount: number): void {
    this.sql.run(
      `INSERT INTO queries (session, number, iteration, kind, point_count, wrong, answer, points)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
      session,
      query.number,
      query.iteration,
      query.kind,
      pointCount,
      query.isWrong ? 1 : 0,
      JSON.stringify(query.answer),
      toBlob(query.points),
    );
  }
}
