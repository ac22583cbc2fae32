import type { Statements } from "./statements.js";
import { hiddenName } from "./studies.js";

/** How long one write may spend on emptying the trash, in ms. Other requests get their turn between two. */
const SLICE = 10;

/**
 * Deleting takes two steps. Discarding is one small write, which puts a study or some sessions out of sight. Emptying
 * removes the rows a few at a time, and may be cut off and taken up again.
 */
export class Trash {
  constructor(private readonly sql: Statements) {}

  /** A suite that has the study remembers how many runs it held. */
  discardStudy(study: number): void {
    this.countRestarts("study = ?", study);
    this.sql.run(
      `UPDATE members SET restarts = (SELECT json_group_array(json_object('method', method, 'count', count))
         FROM restarts WHERE study = members.study) WHERE study = ?`,
      study,
    );
    this.sql.run("DELETE FROM entries WHERE study = ?", study);
    this.sql.run("UPDATE studies SET name = ?, state = 'deleted' WHERE key = ?", hiddenName(), study);
  }

  /** False if the method has no run. */
  discardMethod(study: number, method: string): boolean {
    return this.discardSessions("study = ? AND method = ?", study, method);
  }

  discardSession(key: number): boolean {
    return this.discardSessions("key = ?", key);
  }

  /** Returns whether the trash is empty. */
  emptySome(): boolean {
    const { sql } = this;
    for (const deadline = performance.now() + SLICE; performance.now() < deadline; ) {
      const study = sql.value<number>("SELECT key FROM studies WHERE state = 'deleted' LIMIT 1");
      const session =
        sql.value<number>("SELECT session FROM trash LIMIT 1") ??
        sql.value<number>("SELECT key FROM sessions WHERE study = ? LIMIT 1", study);
      if (session !== undefined) this.removePartOf(session);
      else if (study !== undefined) this.removeStudy(study);
      else return true;
    }
    return false;
  }

  /** One iteration can be many megabytes. */
  private removePartOf(session: number): void {
    const oneIteration =
      "DELETE FROM iterations WHERE rowid = (SELECT rowid FROM iterations WHERE session = ? LIMIT 1)";
    if (this.sql.run(oneIteration, session).changes === 0) this.sql.run("DELETE FROM sessions WHERE key = ?", session);
  }

  private removeStudy(study: number): void {
    this.sql.run("DELETE FROM studies WHERE key = ?", study);
    this.sql.run(
      "DELETE FROM fronts WHERE NOT EXISTS (SELECT 1 FROM studies WHERE shared_settings ->> 'paretoFrontDigest' = digest)",
    );
  }

  private discardSessions(condition: string, ...parameters: unknown[]): boolean {
    this.countRestarts(condition, ...parameters);
    this.sql.run(`INSERT INTO trash SELECT key FROM sessions WHERE ${condition}`, ...parameters);
    return this.sql.run(`UPDATE sessions SET study = NULL WHERE ${condition}`, ...parameters).changes > 0;
  }

  /** Every way of deleting a run comes through here. */
  private countRestarts(condition: string, ...parameters: unknown[]): void {
    this.sql.run(
      `INSERT INTO restarts SELECT study, method, count(*) FROM sessions WHERE ${condition} AND study IS NOT NULL
       GROUP BY study, method ON CONFLICT DO UPDATE SET count = count + excluded.count`,
      ...parameters,
    );
  }
}
