import type { Answers, BenchmarkHeading } from "../api/benchmarks.js";
import type { Page, Statements } from "./statements.js";
import { hiddenName } from "./studies.js";

/** A benchmark of a user's own, as it is stored. The heading, definition and fronts are JSON. */
export interface PackedBenchmark extends Record<"name" | "planDigest" | "heading" | "definition" | "fronts", string> {
  /** 0 or 1 for a contest. */
  isClosed: number | null;
}

export interface StoredEntry {
  /** Of the study that holds its runs. */
  key: number;
  benchmark: string;
  name: string;
  answers: Answers;
  about?: string;
  /** Whether the server plays it. */
  isBaseline: boolean;
}

/** In `is_closed`. A contest that an import brought has 1, as has one that an earlier version closed. */
const CLOSED_HERE = 2;

type EntryRow = Omit<StoredEntry, "about" | "isBaseline"> & { about: string | null; isBaseline: number };

const ENTRIES = "SELECT study AS key, benchmark, name, answers, about, is_baseline AS isBaseline FROM entries";

function entryFrom(row: EntryRow): StoredEntry {
  return { ...row, about: row.about ?? undefined, isBaseline: row.isBaseline === 1 };
}

export class BenchmarkTable {
  constructor(private readonly sql: Statements) {}

  /** One that is made again under its name has another key. */
  keyOf(name: string): number | undefined {
    return this.sql.value("SELECT key FROM benchmarks WHERE name = ?", name);
  }

  /** A text that changes whenever the definition under this name does. */
  versionOf(name: string): string | undefined {
    return this.sql.value(
      "SELECT key || ' ' || coalesce(is_closed, '') || ' ' || plan_digest FROM benchmarks WHERE name = ?",
      name,
    );
  }

  openContest(): string | undefined {
    return this.sql.value("SELECT name FROM benchmarks WHERE is_closed = 0 LIMIT 1");
  }

  /** Whether a contest was held and closed in this database, and is no copy that an import brought. */
  wasClosedHere(name: string): boolean {
    const sql = `SELECT count(*) FROM benchmarks b WHERE name = ? AND (is_closed = ? OR is_closed AND EXISTS
      (SELECT 1 FROM entries WHERE benchmark = b.name AND token_hash IS NOT NULL))`;
    return this.sql.count(sql, name, CLOSED_HERE) > 0;
  }

  /** Whether a contest's tokens may send to it: it is a contest, or the practice of one. */
  takesTokens(name: string): boolean {
    const sql = "SELECT count(*) FROM benchmarks WHERE is_closed IS NOT NULL AND ? IN (name, heading ->> 'practice')";
    return this.sql.count(sql, name) > 0;
  }

  column(name: string, column: "plan_digest" | "definition" | "fronts"): string | undefined {
    return this.sql.value(`SELECT ${column} FROM benchmarks WHERE name = ?`, name);
  }

  packed(name: string): PackedBenchmark | undefined {
    const sql = `SELECT name, plan_digest AS planDigest, heading, definition, fronts, is_closed AS isClosed
      FROM benchmarks WHERE name = ?`;
    return this.sql.one(sql, name);
  }

  /** Newest first. */
  headings({ limit, offset }: Page): { headings: BenchmarkHeading[]; total: number } {
    const rows = this.sql.all<{ heading: string }>(
      "SELECT heading FROM benchmarks ORDER BY key DESC LIMIT ? OFFSET ?",
      limit,
      offset,
    );
    return {
      headings: rows.map(({ heading }) => JSON.parse(heading)),
      total: this.sql.count("SELECT count(*) FROM benchmarks"),
    };
  }

  insert(benchmark: PackedBenchmark): void {
    this.sql.run(
      "INSERT INTO benchmarks VALUES (NULL, @name, @planDigest, @heading, @definition, @fronts, @isClosed)",
      benchmark,
    );
  }

  markGrown({ name, planDigest, heading, definition }: PackedBenchmark): void {
    const sql = "UPDATE benchmarks SET plan_digest = ?, heading = ?, definition = ? WHERE name = ?";
    this.sql.run(sql, planDigest, heading, definition, name);
  }

  markClosed({ name, heading, definition }: PackedBenchmark): void {
    const sql = "UPDATE benchmarks SET is_closed = ?, heading = ?, definition = ? WHERE name = ?";
    this.sql.run(sql, CLOSED_HERE, heading, definition, name);
  }

  delete(name: string): void {
    this.sql.run("DELETE FROM benchmarks WHERE name = ?", name);
  }
}

/** An iteration of an entry's run, with what the run's summary needs. */
export interface EntryIteration {
  run: number;
  session: number;
  iteration: number | null;
  /** Of its best row. */
  score: number | null;
  bestEvaluated: number | null;
  /** Their codes, with commas between. */
  warnings: string | null;
  failure: string | null;
}

export class EntryTable {
  constructor(private readonly sql: Statements) {}

  byName(benchmark: string, name: string): StoredEntry | undefined {
    const row = this.sql.one<EntryRow>(`${ENTRIES} WHERE benchmark = ? AND name = ?`, benchmark, name);
    return row && entryFrom(row);
  }

  byKey(key: number): StoredEntry | undefined {
    const row = this.sql.one<EntryRow>(`${ENTRIES} WHERE study = ?`, key);
    return row && entryFrom(row);
  }

  byToken(hash: string): StoredEntry | undefined {
    const row = this.sql.one<EntryRow>(`${ENTRIES} WHERE token_hash = ?`, hash);
    return row && entryFrom(row);
  }

  setToken(key: number, hash: string): void {
    this.sql.run("UPDATE entries SET token_hash = ? WHERE study = ?", hash, key);
  }

  /** By name. */
  of(benchmark: string): StoredEntry[] {
    return this.sql.all<EntryRow>(`${ENTRIES} WHERE benchmark = ? ORDER BY name`, benchmark).map(entryFrom);
  }

  /** Of all benchmarks, newest first. */
  latest({ limit, offset }: Page): { entries: (StoredEntry & { createdAt: string })[]; total: number } {
    const rows = this.sql.all<EntryRow & { createdAt: string }>(
      `SELECT e.*, created_at AS createdAt FROM (${ENTRIES}) e JOIN studies USING (key) ORDER BY key DESC LIMIT ? OFFSET ?`,
      limit,
      offset,
    );
    return {
      entries: rows.map((row) => ({ ...entryFrom(row), createdAt: row.createdAt })),
      total: this.sql.count("SELECT count(*) FROM entries"),
    };
  }

  /** Each iteration of the runs that have ended, in order. A run with no iteration has one row, with none. */
  iterations(key: number): EntryIteration[] {
    return this.sql.all(
      `SELECT instance AS run, s.key AS session, number AS iteration, score, best_evaluated AS bestEvaluated, warnings,
         iif(status = 'failed', standing ->> 'failure', NULL) AS failure
       FROM sessions s LEFT JOIN iterations ON session = s.key WHERE study = ? AND status != 'active' ORDER BY instance, number`,
      key,
    );
  }

  /** The codes of the warnings that each run's queries were answered with. */
  queryWarnings(key: number): { run: number; code: string }[] {
    return this.sql.all(
      `SELECT DISTINCT instance AS run, w.value ->> 'code' AS code
       FROM sessions s JOIN queries q ON session = s.key, json_each(q.answer, '$.warnings') w WHERE study = ?`,
      key,
    );
  }

  /** The key of each run's session. */
  sessions(key: number): { run: number; session: number }[] {
    return this.sql.all("SELECT instance AS run, key AS session FROM sessions WHERE study = ?", key);
  }

  /** `study` is a staged one that holds its runs already. */
  insert(entry: Omit<StoredEntry, "key">, study = this.emptyStudy()): StoredEntry {
    const { benchmark, name, answers, about, isBaseline } = entry;
    this.sql.run("UPDATE studies SET state = 'entry' WHERE key = ?", study);
    this.sql.run(
      "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, NULL)",
      study,
      benchmark,
      name,
      answers,
      about,
      +isBaseline,
    );
    return { ...entry, key: study };
  }

  update({ key, answers, about }: StoredEntry): void {
    this.sql.run("UPDATE entries SET answers = ?, about = ? WHERE study = ?", answers, about, key);
  }

  /** A renamed entry's runs no longer count as a baseline's, since only the name said which baseline. */
  rename({ key }: StoredEntry, name: string): void {
    this.sql.run("UPDATE entries SET name = ? WHERE study = ?", name, key);
    this.sql.run("UPDATE sessions SET method = ?, is_baseline = 0 WHERE study = ?", name, key);
    this.sql.run("UPDATE restarts SET method = ? WHERE study = ?", name, key);
  }

  private emptyStudy(): number {
    const sql =
      "INSERT INTO studies (name, created_at, instance_count, shared_settings, definition) VALUES (?, ?, 0, '{}', '{}')";
    return Number(this.sql.run(sql, hiddenName(), new Date().toISOString()).lastInsertRowid);
  }
}
