import { randomUUID } from "node:crypto";
import type { Statements } from "./statements.js";

/** How long one write may spend on emptying the bin, in ms. Other requests get their turn between two. */
const SLICE = 10;

/** No user's name has a control character. */
const unusedName = (): string => `\x01${randomUUID()}`;

/** The name of a study while it is being imported. */
export const stagedName = (name: string): string => `\x02${name}`;

/** A study's `deleted` is this while it is being imported: out of sight, but not to be removed. */
export const STAGED = 2;

/**
 * Deleting takes two steps. Discarding is one small write, which puts everything out of sight under a study that is
 * marked as deleted. Emptying removes the rows a few at a time, and may be cut off and taken up again.
 */
export class Bin {
  constructor(private readonly sql: Statements) {}

  discardStudy(study: number): void {
    this.sql.run("UPDATE studies SET name = ?, deleted = 1 WHERE key = ?", unusedName(), study);
  }

  /** The studies that imports have begun and not finished. With a name, only the one that is to have that name. */
  staged(name?: string): number[] {
    const sql = "SELECT key FROM studies WHERE deleted = ? AND name = coalesce(?, name)";
    return this.sql.all<{ key: number }>(sql, STAGED, name && stagedName(name)).map(({ key }) => key);
  }

  /** False if the method has no run. */
  discardMethod(study: number, method: string): boolean {
    return this.discardSessions("study = ? AND method = ?", study, method);
  }

  discardSession(key: number): boolean {
    return this.discardSessions("key = ?", key);
  }

  /** Returns whether the bin is empty. */
  emptySome(): boolean {
    const deadline = performance.now() + SLICE;
    const study = this.sql.one<{ key: number }>("SELECT key FROM studies WHERE deleted = 1 LIMIT 1")?.key;
    if (study === undefined) return true;
    while (performance.now() < deadline) {
      const session = this.sql.one<{ key: number }>("SELECT key FROM sessions WHERE study = ? LIMIT 1", study)?.key;
      if (session === undefined) {
        this.sql.run("DELETE FROM studies WHERE key = ?", study);
        this.sql.run(
          "DELETE FROM fronts WHERE NOT EXISTS (SELECT 1 FROM studies WHERE shared_settings ->> 'paretoFrontDigest' = digest)",
        );
        break;
      }
      // One iteration can be many megabytes.
      const { changes } = this.sql.run(
        "DELETE FROM iterations WHERE rowid = (SELECT rowid FROM iterations WHERE session = ? LIMIT 1)",
        session,
      );
      if (changes === 0) this.sql.run("DELETE FROM sessions WHERE key = ?", session);
    }
    return false;
  }

  /** Every way of deleting a run comes through here, and is counted. */
  private discardSessions(condition: string, ...parameters: unknown[]): boolean {
    if (!this.sql.one(`SELECT 1 FROM sessions WHERE ${condition} LIMIT 1`, ...parameters)) return false;
    this.sql.run(
      `INSERT INTO restarts SELECT study, method, count(*) FROM sessions WHERE ${condition} AND study IS NOT NULL
       GROUP BY study, method ON CONFLICT DO UPDATE SET count = count + excluded.count`,
      ...parameters,
    );
    const { lastInsertRowid } = this.sql.run(
      `INSERT INTO studies (name, created_at, instance_count, shared_settings, definition, deleted)
       VALUES (?, '', 0, '{}', '{}', 1)`,
      unusedName(),
    );
    this.sql.run(`UPDATE sessions SET study = ? WHERE ${condition}`, lastInsertRowid, ...parameters);
    return true;
  }
}
