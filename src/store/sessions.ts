import { randomUUID } from "node:crypto";
import type { Answers } from "../api/benchmarks.js";
import type { Session, Status } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import type { LastBatch, QueryRecord, RunState, RunStatus } from "../run/state.js";
import type { NOTHING_TAKEN } from "../run/step.js";
import type { Page, Statements } from "./statements.js";
import { fromBlob, fromJson, toJson } from "./statements.js";

export interface StoredSession extends RunState {
  key: number;
  id: string;
  createdAt: string;
  /** Where it belongs: in a study, or else in an entry of a benchmark. */
  run?: Session["run"];
  inEntry?: { entry: number; run: number; benchmark: string; answers: Answers };
}

/** What is known of a new session beside its state. It gets a new id and the present time unless it has its own. */
export interface NewSession extends Partial<Pick<StoredSession, "id" | "createdAt">> {
  /** `study` is the key of its study or entry. */
  place?: { study: number; method: string; instance: number };
  rankings?: number;
}

export interface SessionFilter {
  status?: Status;
  /** A study's key, or null for the sessions outside any study. */
  study?: number | null;
}

type SessionRow = Pick<StoredSession, "key" | "id" | "createdAt" | keyof typeof NOTHING_TAKEN> &
  Record<"method" | "settings" | "standing" | "memo" | "benchmark", string> & {
    study: string | null;
    entry: number | null;
    answers: Answers;
    instance: number;
    optimumScore: number | null;
    lastBatch: string | null;
    queryKind: QueryRecord["kind"];
    queryPoints: Buffer | null;
  };

const SELECT = `SELECT sessions.key, id, sessions.created_at AS createdAt, iif(t.state = 'live', t.name, NULL) AS study,
  e.study AS entry, e.benchmark, e.answers, method, instance, completed, solutions_sent AS solutionsSent, sessions.queries,
  points_asked AS pointsAsked, optimum_score AS optimumScore, settings, standing, memo, batches, last_batch AS lastBatch,
  q.kind AS queryKind, q.points AS queryPoints
  FROM sessions LEFT JOIN studies t ON t.key = sessions.study LEFT JOIN entries e ON e.study = sessions.study
  LEFT JOIN queries q ON e.study NOT NULL AND q.session = sessions.key AND q.number = sessions.queries
    AND q.iteration = completed + 1`;

const inStates = (states: string): string => `sessions.key NOT IN trash
  AND NOT EXISTS (SELECT 1 FROM studies owner WHERE owner.key = sessions.study AND owner.state NOT IN (${states}))`;
const IN_SIGHT = inStates("'live', 'entry'");
const LISTED = inStates("'live'");

function fromRow(sessionRow: SessionRow): StoredSession {
  const { study, entry, benchmark, answers, method, instance, queryKind, queryPoints, ...row } = sessionRow;
  return {
    ...row,
    run: study === null ? undefined : { study, method, instance },
    inEntry: entry === null ? undefined : { entry, run: instance, benchmark, answers },
    openQuery: queryPoints ? { kind: queryKind, points: fromBlob(queryPoints) } : undefined,
    settings: JSON.parse(row.settings),
    optimumScore: row.optimumScore ?? undefined,
    standing: parseStatus(row.standing),
    memo: JSON.parse(row.memo),
    lastBatch: fromJson<LastBatch>(row.lastBatch),
  };
}

/** The database has `omitsLargeFields` under the key `isAbridged`. */
function parseStatus(json: string): RunStatus {
  const { isAbridged, ...status } = JSON.parse(json);
  return isAbridged ? { ...status, omitsLargeFields: true } : status;
}

function stringifyStatus({ omitsLargeFields, ...status }: RunStatus): string {
  return JSON.stringify({ ...status, isAbridged: omitsLargeFields });
}

export class SessionTable {
  constructor(private readonly sql: Statements) {}

  byId(id: string): StoredSession | undefined {
    return this.find("id = ?", id);
  }

  byRun(study: number, method: string, instance: number): StoredSession | undefined {
    return this.find("sessions.study = ? AND method = ? AND instance = ?", study, method, instance);
  }

  settingsOf(key: number): Settings {
    return JSON.parse(
      this.sql.all<{ settings: string }>("SELECT settings FROM sessions WHERE key = ?", key)[0].settings,
    );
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

  /** Newest first, without the runs of benchmarks. */
  ids({ status, study }: SessionFilter, { limit, offset }: Page): { ids: string[]; total: number } {
    const conditions = [LISTED, status && "status = @status", study !== undefined && "study IS @study"].filter(Boolean);
    const where = `WHERE ${conditions.join(" AND ")}`;
    const parameters = { status, study, limit, offset };
    const rows = this.sql.all<{ id: string }>(
      `SELECT id FROM sessions ${where} ORDER BY sessions.key DESC LIMIT @limit OFFSET @offset`,
      parameters,
    );
    return {
      ids: rows.map(({ id }) => id),
      total: this.sql.count(`SELECT count(*) FROM sessions ${where}`, parameters),
    };
  }

  /** `state` is that of a run that has just been opened. */
  insert(state: RunState, about: NewSession = {}): StoredSession {
    const { id = randomUUID(), createdAt = new Date().toISOString(), place, rankings = 0 } = about;
    this.sql.run(
      `INSERT INTO sessions (id, created_at, study, method, instance, rankings, status, completed, solutions_sent,
         optimum_score, settings, standing, memo) VALUES (?, ?, ?, ?, ?, ?, ?, 0, 0, ?, ?, ?, ?)`,
      id,
      createdAt,
      place?.study,
      place?.method,
      place?.instance,
      rankings,
      state.standing.status,
      state.optimumScore,
      JSON.stringify(state.settings),
      stringifyStatus(state.standing),
      JSON.stringify(state.memo),
    );
    return this.byId(id) as StoredSession;
  }

  /** Whether it still stands as given; false means that another request came first. */
  isUnmoved({ key, completed, queries, batches, standing }: StoredSession): boolean {
    const sql = `SELECT 1 FROM sessions WHERE key = ? AND completed = ? AND queries = ? AND batches = ? AND status = ? AND ${IN_SIGHT}`;
    return this.sql.value(sql, key, completed, queries, batches, standing.status) !== undefined;
  }

  update(session: StoredSession): void {
    const { status } = session.standing;
    this.sql.run(
      `UPDATE sessions SET completed = ?, solutions_sent = ?, queries = ?, points_asked = ?, batches = ?,
         last_batch = ?, standing = ?, memo = ? WHERE key = ?`,
      session.completed,
      session.solutionsSent,
      session.queries,
      session.pointsAsked,
      session.batches,
      toJson(session.lastBatch),
      stringifyStatus(session.standing),
      JSON.stringify(status === "active" ? session.memo : {}),
      session.key,
    );
    // Apart, since setting the status rewrites a page of its index even where it stays the same.
    if (status !== "active") this.sql.run("UPDATE sessions SET status = ? WHERE key = ?", status, session.key);
  }

  markAsBaseline(key: number): void {
    this.sql.run("UPDATE sessions SET is_baseline = 1 WHERE key = ?", key);
  }

  countRanking(key: number): void {
    this.sql.run("UPDATE sessions SET rankings = rankings + 1 WHERE key = ?", key);
  }

  private find(condition: string, ...parameters: unknown[]): StoredSession | undefined {
    const row = this.sql.one<SessionRow>(`${SELECT} WHERE ${condition} AND ${IN_SIGHT}`, ...parameters);
    return row && fromRow(row);
  }
}
