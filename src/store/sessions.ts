import type { Memo } from "../adm/models/model.js";
import type { Session, Status } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { DetailTable } from "./details.js";
import type { Page, Statements } from "./statements.js";

/** The part of a session that changes with each iteration. */
export interface Standing extends Pick<Session, "status" | "stopReason" | "failure" | "preference" | "best"> {
  /** Some detail of it is too large to be read with every request, and is only among the stored details. */
  isAbridged?: true;
}

export interface StoredSession {
  key: number;
  id: string;
  createdAt: string;
  run?: Session["run"];
  settings: Settings;
  optimumScore?: number;
  completed: number;
  solutionsSent: number;
  queries: number;
  pointsAsked: number;
  standing: Standing;
  memo: Memo;
}

export interface SessionFilter {
  status?: Status;
  /** A study's key, or null for the sessions outside any study. */
  study?: number | null;
}

interface Row {
  key: number;
  id: string;
  created_at: string;
  study_name: string | null;
  method: string;
  instance: number;
  completed: number;
  solutions_sent: number;
  queries: number;
  points_asked: number;
  optimum_score: number | null;
  settings: string;
  standing: string;
  memo: string;
}

const SELECT = `SELECT s.key, id, s.created_at, t.name AS study_name, method, instance, completed, solutions_sent,
  queries, points_asked, optimum_score, settings, standing, memo FROM sessions s LEFT JOIN studies t ON t.key = s.study`;

/** Leaves out the sessions that are in the bin. */
const IN_SIGHT = "NOT EXISTS (SELECT 1 FROM studies bin WHERE bin.key = study AND bin.deleted)";
const UNMOVED = `key = ? AND completed = ? AND status = 'active' AND ${IN_SIGHT}`;

function fromRow(row: Row): StoredSession {
  return {
    key: row.key,
    id: row.id,
    createdAt: row.created_at,
    run: row.study_name === null ? undefined : { study: row.study_name, method: row.method, instance: row.instance },
    settings: JSON.parse(row.settings),
    optimumScore: row.optimum_score ?? undefined,
    completed: row.completed,
    solutionsSent: row.solutions_sent,
    queries: row.queries,
    pointsAsked: row.points_asked,
    standing: JSON.parse(row.standing),
    memo: JSON.parse(row.memo),
  };
}

export class SessionTable {
  private readonly details: DetailTable;

  constructor(private readonly sql: Statements) {
    this.details = new DetailTable(sql);
  }

  byId(id: string): StoredSession | undefined {
    return this.find("id = ?", id);
  }

  byRun(study: number, method: string, instance: number): StoredSession | undefined {
    const session = this.find("study = ? AND method = ? AND instance = ?", study, method, instance);
    return session && this.unabridged(session);
  }

  unabridged(session: StoredSession): StoredSession {
    if (!session.standing.isAbridged) return session;
    return { ...session, standing: this.details.fill(session.key, session.standing, Infinity) };
  }

  has(key: number): boolean {
    return this.sql.count(`SELECT count(*) FROM sessions WHERE key = ? AND ${IN_SIGHT}`, key) === 1;
  }

  /** There are no more sessions than this. */
  lastKey(): number {
    return this.sql.count("SELECT coalesce(max(key), 0) FROM sessions");
  }

  list(filter: SessionFilter, page: Page): { sessions: StoredSession[]; total: number } {
    const { ids, total } = this.ids(filter, page);
    return { sessions: ids.flatMap((id) => this.byId(id) ?? []), total };
  }

  /** Newest first. */
  ids({ status, study }: SessionFilter, { limit, offset }: Page): { ids: string[]; total: number } {
    const conditions = [IN_SIGHT, status && "status = @status", study !== undefined && "study IS @study"].filter(
      Boolean,
    );
    const where = `WHERE ${conditions.join(" AND ")}`;
    const parameters = { status, study, limit, offset };
    const rows = this.sql.all<Pick<Row, "id">>(
      `SELECT id FROM sessions ${where} ORDER BY sessions.key DESC LIMIT @limit OFFSET @offset`,
      parameters,
    );
    return {
      ids: rows.map(({ id }) => id),
      total: this.sql.count(`SELECT count(*) FROM sessions ${where}`, parameters),
    };
  }

  insert(session: Omit<StoredSession, "key">, study?: number): StoredSession {
    const { lastInsertRowid } = this.sql.run(
      `INSERT INTO sessions (id, created_at, study, method, instance, status, completed, solutions_sent, optimum_score,
         settings, standing, memo) VALUES (?, ?, ?, ?, ?, ?, 0, 0, ?, ?, ?, ?)`,
      session.id,
      session.createdAt,
      study,
      session.run?.method,
      session.run?.instance,
      session.standing.status,
      session.optimumScore,
      JSON.stringify(session.settings),
      JSON.stringify(session.standing),
      JSON.stringify(session.memo),
    );
    return { ...session, key: Number(lastInsertRowid) };
  }

  /** Whether it is still active with as many iterations; false means that another request came first. */
  isUnmoved({ key, completed }: StoredSession): boolean {
    return this.sql.count(`SELECT count(*) FROM sessions WHERE ${UNMOVED}`, key, completed) === 1;
  }

  /** Returns the session with any queries that have been answered meanwhile. */
  update(session: StoredSession): StoredSession {
    const asked = this.sql.one<Pick<StoredSession, "queries" | "pointsAsked">>(
      `UPDATE sessions SET status = ?, completed = ?, solutions_sent = ?, standing = ?, memo = ?
       WHERE key = ? RETURNING queries, points_asked AS pointsAsked`,
      session.standing.status,
      session.completed,
      session.solutionsSent,
      JSON.stringify(session.standing),
      JSON.stringify(session.memo),
      session.key,
    );
    return { ...session, ...asked };
  }

  /** Counts one more query if the session still stands as given; false means that another request came first. */
  countQuery({ key, completed, queries }: StoredSession, points: number): boolean {
    const sql = `UPDATE sessions SET queries = queries + 1, points_asked = points_asked + ? WHERE ${UNMOVED} AND queries = ?`;
    return this.sql.run(sql, points, key, completed, queries).changes === 1;
  }

  countRanking(key: number): void {
    this.sql.run("UPDATE sessions SET rankings = rankings + 1 WHERE key = ?", key);
  }

  private find(condition: string, ...parameters: unknown[]): StoredSession | undefined {
    const row = this.sql.one<Row>(`${SELECT} WHERE ${condition} AND ${IN_SIGHT}`, ...parameters);
    return row && fromRow(row);
  }
}
