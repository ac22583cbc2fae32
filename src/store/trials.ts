import type { TrialCounts, TrialDefinition } from "../api/trials.js";
import { fromBlob, type Page, type Statements, toBlob } from "./statements.js";

export interface StoredTrial {
  key: number;
  name: string;
  createdAt: string;
  joinCode: string;
  previewCode: string;
  /** How many people are wanted now. */
  wanted: number;
  /** How many were wanted when the first joined, and the most since then. Null until someone has joined. */
  planned: number | null;
  mostWanted: number | null;
  ending: "full" | "closed" | null;
  /** How many have ever joined, previews aside. */
  joined: number;
  withdrawn: number;
  definition: TrialDefinition;
}

type TrialRow = Omit<StoredTrial, "definition"> & { definition: string };

/** The home page's demonstration has this name, which no user's trial can have. No list shows it. */
export const DEMO_NAME = "";

const SELECT = `SELECT key, name, created_at AS createdAt, join_code AS joinCode, preview_code AS previewCode, wanted, planned,
  most_wanted AS mostWanted, ending, joined, withdrawn, definition FROM trials`;

export class TrialTable {
  constructor(private readonly sql: Statements) {}

  byName(name: string): StoredTrial | undefined {
    return this.select("WHERE name = ?", name)[0];
  }

  byKey(key: number): StoredTrial | undefined {
    return this.select("WHERE key = ?", key)[0];
  }

  /** By its join code or its preview code. */
  byCode(code: string): StoredTrial | undefined {
    return this.select("WHERE join_code = @code OR preview_code = @code", { code })[0];
  }

  /** Newest first. */
  list({ limit, offset }: Page): { trials: StoredTrial[]; total: number } {
    return {
      trials: this.select("WHERE name != ? ORDER BY key DESC LIMIT ? OFFSET ?", DEMO_NAME, limit, offset),
      total: this.sql.count("SELECT count(*) FROM trials WHERE name != ?", DEMO_NAME),
    };
  }

  /** Row after row, in the user's signs. */
  front(key: number): Float64Array | undefined {
    const blob = this.sql.value<Buffer | null>("SELECT front FROM trials WHERE key = ?", key);
    return blob ? fromBlob(blob) : undefined;
  }

  /** For each order of methods that someone has. Someone whose latest activity came before `idleBefore` is idle. */
  counts(key: number, idleBefore: number): ({ sequence: number } & Omit<TrialCounts, "withdrawn">)[] {
    return this.sql.all(
      `SELECT sequence, count(finished_at) AS finished, sum(finished_at IS NULL AND active_at >= @idleBefore) AS underWay,
         sum(finished_at IS NULL AND active_at < @idleBefore) AS idle
       FROM participants WHERE trial = @key AND number > 0 GROUP BY sequence`,
      { key, idleBefore },
    );
  }

  insert(
    trial: Pick<StoredTrial, "name" | "joinCode" | "previewCode" | "wanted" | "definition">,
    front?: Float64Array,
  ): void {
    this.sql.run(
      "INSERT INTO trials (name, created_at, join_code, preview_code, wanted, definition, front) VALUES (?, ?, ?, ?, ?, ?, ?)",
      trial.name,
      new Date().toISOString(),
      trial.joinCode,
      trial.previewCode,
      trial.wanted,
      JSON.stringify(trial.definition),
      front && toBlob(front),
    );
  }

  /** The previews of the former definition go with it. */
  redefine(key: number, definition: TrialDefinition, front?: Float64Array): void {
    this.sql.run("DELETE FROM participants WHERE trial = ?", key);
    const sql = "UPDATE trials SET definition = ?, front = ?, planned = NULL, most_wanted = NULL WHERE key = ?";
    this.sql.run(sql, JSON.stringify(definition), front && toBlob(front), key);
  }

  update({ key, wanted, planned, mostWanted, ending, joined, withdrawn }: StoredTrial): void {
    const sql =
      "UPDATE trials SET wanted = ?, planned = ?, most_wanted = ?, ending = ?, joined = ?, withdrawn = ? WHERE key = ?";
    this.sql.run(sql, wanted, planned, mostWanted, ending, joined, withdrawn, key);
  }

  delete(key: number): void {
    this.sql.run("DELETE FROM trials WHERE key = ?", key);
  }

  private select(clause: string, ...parameters: unknown[]): StoredTrial[] {
    const rows = this.sql.all<TrialRow>(`${SELECT} ${clause}`, ...parameters);
    return rows.map((row) => Object.assign(row, { definition: JSON.parse(row.definition) }));
  }
}
