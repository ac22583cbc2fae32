import type { Stage, StepRequest } from "../api/participants.js";
import { fromJson, type Statements, withRecord } from "./statements.js";

export interface StoredParticipant {
  key: number;
  trial: number;
  /** From 1 in the order of joining, and 0 for a preview. */
  number: number;
  /** Which of the design's orders of methods the person has, from 0. */
  sequence: number;
  /** In ms since 1970. `activeAt` is when the person, or a method, last ended a turn. */
  joinedAt: number;
  activeAt: number;
  finishedAt: number | null;
  /** How many steps the person has taken. */
  steps: number;
  /** How many numbers of steps were skipped, since their task failed while the person was thinking. */
  skipped?: number;
  /** For the shuffle of the final choice. */
  seed: number;
  completionCode: string;
  /** The methods whose final solution the person chose: several, if theirs were the same. */
  finalChoice?: string[];
  /** Whether a task has failed since the person's latest step. */
  hasJustFailed?: true;
}

/** One step of a person, with what it answered. The final choice belongs to no task. */
export interface StoredStep {
  number: number;
  stage: Stage;
  /** The task's position, and the iteration that was open. */
  task?: number;
  iteration?: number;
  content: StepRequest;
  secondsThinking: number;
}

const SELECT = `SELECT key, trial, number, sequence, joined_at AS joinedAt, active_at AS activeAt, finished_at AS finishedAt,
  record FROM participants`;

/** The fields that have no column. */
function recordOf(participant: Omit<StoredParticipant, "key">): string {
  const { steps, skipped, seed, completionCode, finalChoice, hasJustFailed } = participant;
  return JSON.stringify({ steps, skipped, seed, completionCode, finalChoice, hasJustFailed });
}

export class ParticipantTable {
  constructor(private readonly sql: Statements) {}

  byKey(key: number): StoredParticipant | undefined {
    return this.select("key = ?", key)[0];
  }

  byToken(hash: string): StoredParticipant | undefined {
    return this.select("token_hash = ?", hash)[0];
  }

  /** In the order of joining, without the previews. */
  of(trial: number): StoredParticipant[] {
    return this.select("trial = ? AND number > 0 ORDER BY number", trial);
  }

  unfinished(trial: number): StoredParticipant[] {
    return this.select("trial = ? AND finished_at IS NULL", trial);
  }

  insert(participant: Omit<StoredParticipant, "key">, tokenHash: string, externalId?: string): StoredParticipant {
    const { trial, number, sequence, joinedAt, activeAt, finishedAt } = participant;
    const { lastInsertRowid } = this.sql.run(
      "INSERT INTO participants VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
      ...[trial, number, tokenHash, sequence, joinedAt, activeAt, finishedAt, recordOf(participant)],
    );
    this.sql.run("INSERT INTO steps VALUES (?, 0, ?)", lastInsertRowid, JSON.stringify({ externalId }));
    return { ...participant, key: Number(lastInsertRowid) };
  }

  update(participant: StoredParticipant): void {
    const { key, activeAt, finishedAt } = participant;
    const sql = "UPDATE participants SET active_at = ?, finished_at = ?, record = ? WHERE key = ?";
    this.sql.run(sql, activeAt, finishedAt, recordOf(participant), key);
  }

  delete(key: number): void {
    this.sql.run("DELETE FROM participants WHERE key = ?", key);
  }

  keepLatestPreviews(trial: number, count: number): void {
    const old = "SELECT key FROM participants WHERE trial = ? AND number = 0 ORDER BY key DESC LIMIT -1 OFFSET ?";
    this.sql.run(`DELETE FROM participants WHERE key IN (${old})`, trial, count);
  }

  externalId(participant: number): string | undefined {
    const sql = "SELECT json ->> 'externalId' FROM steps WHERE participant = ? AND number = 0";
    return this.sql.value<string | null>(sql, participant) ?? undefined;
  }

  hasExternalId(trial: number, externalId: string): boolean {
    const sql = `SELECT count(*) FROM participants p JOIN steps s ON participant = key AND s.number = 0
      WHERE trial = ? AND p.number > 0 AND json ->> 'externalId' = ?`;
    return this.sql.count(sql, trial, externalId) > 0;
  }

  step(participant: number, number: number): StoredStep | undefined {
    const sql = "SELECT json FROM steps WHERE participant = ? AND number = ?";
    return fromJson(this.sql.value<string>(sql, participant, number) ?? null);
  }

  /** In order. */
  steps(participant: number): StoredStep[] {
    const sql = "SELECT json FROM steps WHERE participant = ? AND number > 0 ORDER BY number";
    return this.sql.all<{ json: string }>(sql, participant).map(({ json }) => JSON.parse(json));
  }

  insertStep(participant: number, step: StoredStep): void {
    this.sql.run("INSERT INTO steps VALUES (?, ?, ?)", participant, step.number, JSON.stringify(step));
  }

  private select(condition: string, ...parameters: unknown[]): StoredParticipant[] {
    const rows = this.sql.all<{ record: string }>(`${SELECT} WHERE ${condition}`, ...parameters);
    return rows.map(withRecord<StoredParticipant>);
  }
}
