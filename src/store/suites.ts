import type { Page, Statements } from "./statements.js";
import { fromJson, toJson } from "./statements.js";
import type { Restarts, StoredStudy, StudyTable } from "./studies.js";

export interface Member {
  name: string;
  /** Whether the suite made the study, and did not merely group it. */
  isOwn: boolean;
  /** Whether it came after the suite was made. */
  isAdded?: boolean;
  /** While its study is deleted: the runs that went with it or before it. */
  restarts?: Restarts[];
  /** Undefined once it has been deleted, even if another study has taken its name. */
  study?: StoredStudy;
}

/** A whole suite. Its members are in the order in which they were asked for. */
export interface StoredSuite {
  key: number;
  name: string;
  createdAt: string;
  label?: string;
  members: Member[];
}

/** A suite that has some study. */
export type Holder = Pick<StoredSuite, "name"> & Pick<Member, "isOwn">;

export type NewMember = Omit<Member, "study"> & { study?: Pick<StoredStudy, "key"> };
type SuiteRow = { key: number; name: string; createdAt: string; label: string | null };

const SUITES = "SELECT key, name, created_at AS createdAt, label FROM suites";
const LOOSE = "FROM studies WHERE state = 'live' AND NOT EXISTS (SELECT 1 FROM members WHERE study = key AND is_own)";

export class SuiteTable {
  constructor(
    private readonly sql: Statements,
    private readonly studies: StudyTable,
  ) {}

  byName(name: string): StoredSuite | undefined {
    const row = this.sql.one<SuiteRow>(`${SUITES} WHERE name = ?`, name);
    return row && this.suiteFrom(row);
  }

  /** Newest first. */
  list({ limit, offset }: Page): { suites: StoredSuite[]; total: number } {
    const rows = this.sql.all<SuiteRow>(`${SUITES} ORDER BY key DESC LIMIT ? OFFSET ?`, limit, offset);
    return { suites: rows.map((row) => this.suiteFrom(row)), total: this.sql.count("SELECT count(*) FROM suites") };
  }

  /** The work of listing a page of suites, in instances. Reading 100 bytes of settings costs as much as one. */
  workOfListing({ limit, offset }: Page): number {
    return this.sql.count(
      `SELECT total(instance_count + octet_length(shared_settings) / 100) FROM members JOIN studies ON studies.key = study
       WHERE suite IN (SELECT key FROM suites ORDER BY key DESC LIMIT ? OFFSET ?)`,
      limit,
      offset,
    );
  }

  /** The studies that no suite has made, newest first. */
  looseStudies({ limit, offset }: Page): { studies: StoredStudy[]; total: number } {
    const rows = this.sql.all<{ name: string }>(
      `SELECT name ${LOOSE} ORDER BY key DESC LIMIT ? OFFSET ?`,
      limit,
      offset,
    );
    return {
      studies: rows.flatMap(({ name }) => this.studies.byName(name) ?? []),
      total: this.sql.count(`SELECT count(*) ${LOOSE}`),
    };
  }

  /** The most instances that the other studies of one suite have, over the suites that have this study. */
  mostInstancesBeside(study: number): number {
    return this.sql.count(
      `SELECT total(instance_count) AS instances FROM members JOIN studies ON key = study AND state = 'live'
       WHERE study != @study AND suite IN (SELECT suite FROM members WHERE study = @study)
       GROUP BY suite ORDER BY instances DESC LIMIT 1`,
      { study },
    );
  }

  /** The suites that have a study, those that made it first. */
  holding(study: number): Holder[] {
    const sql = `SELECT suites.name, is_own AS isOwn FROM members JOIN suites ON key = suite
      WHERE study = ? ORDER BY is_own DESC, key`;
    return this.sql.all<{ name: string; isOwn: number }>(sql, study).map((row) => ({ ...row, isOwn: row.isOwn === 1 }));
  }

  hasStudy(study: number): boolean {
    return this.sql.one("SELECT 1 FROM members WHERE study = ?", study) !== undefined;
  }

  /** Returns its key. A member's name must be its study's. */
  insert({ name, createdAt, label, members }: Omit<StoredSuite, "key" | "members"> & { members: NewMember[] }): number {
    const sql = "INSERT INTO suites (name, created_at, label) VALUES (?, ?, ?)";
    const key = Number(this.sql.run(sql, name, createdAt, label).lastInsertRowid);
    this.setMembers(key, members);
    return key;
  }

  setMembers(suite: number, members: NewMember[]): void {
    for (const [place, { name, study, isOwn, isAdded = false, restarts }] of members.entries()) {
      const values = [suite, place, name, study?.key, +isOwn, +isAdded, study ? null : toJson(restarts)];
      this.sql.run("INSERT OR REPLACE INTO members VALUES (?, ?, ?, ?, ?, ?, ?)", ...values);
    }
  }

  /** Deletes the suite but keeps its studies. Other suites that list them take over ownership. */
  delete(suite: number): void {
    this.sql.run(
      "UPDATE members SET is_own = 1 WHERE study IN (SELECT study FROM members WHERE suite = ? AND is_own)",
      suite,
    );
    this.sql.run("DELETE FROM suites WHERE key = ?", suite);
  }

  private suiteFrom({ label, ...row }: SuiteRow): StoredSuite {
    const members = this.sql
      .all<{ name: string; key: number | null; isOwn: number; isAdded: number; restarts: string | null }>(
        "SELECT name, study AS key, is_own AS isOwn, is_added AS isAdded, restarts FROM members WHERE suite = ? ORDER BY place",
        row.key,
      )
      .map(({ name, key, isOwn, isAdded, restarts }) => {
        const study = this.studies.byName(name);
        const marks = { isOwn: isOwn === 1, isAdded: isAdded === 1, restarts: fromJson<Restarts[]>(restarts) };
        return { name, ...marks, study: study?.key === key ? study : undefined };
      });
    return { ...row, label: label ?? undefined, members };
  }
}
