import type Database from "better-sqlite3";
import { Statements } from "./statements.js";

/** Sets outright what is otherwise counted one at a time. It is for restoring a study. */
export class Tallies {
  private readonly sql: Statements;

  constructor(db: Database.Database) {
    this.sql = new Statements(db);
  }

  ofStudy(key: number, firstCount: number, restarts: { method: string; count: number }[]): void {
    this.sql.run("UPDATE studies SET first_count = nullif(?, instance_count) WHERE key = ?", firstCount, key);
    for (const { method, count } of restarts) this.sql.run("INSERT INTO restarts VALUES (?, ?, ?)", key, method, count);
  }

  ofSession(key: number, counts: Record<"queries" | "pointsAsked" | "rankings", number>): void {
    const sql =
      "UPDATE sessions SET queries = @queries, points_asked = @pointsAsked, rankings = @rankings WHERE key = @key";
    this.sql.run(sql, { key, ...counts });
  }
}
