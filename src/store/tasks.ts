import type { RunPreference } from "../api/runs.js";
import type { IterationRequest, StopReason } from "../api/sessions.js";
import type { RegretScale } from "../indicators/regret.js";
import { fromJson, type Statements, withRecord } from "./statements.js";

/** A task is `pending` until the person reaches it, and `steering` until they have picked its final solution. */
export type TaskStatus = "pending" | "steering" | "questions" | "finished" | "failed";

/** The preferences that a person is told to follow in one task. `optimum` and `median` are true scores on the front. */
export interface Assignment extends RegretScale {
  weights: number[];
}

/** `claim` is the claim under which the method sent it, or 0 for a baseline. */
export interface TaskIteration {
  preference: RunPreference;
  solutions: number[][];
  claim: number;
}

export interface TaskQuery {
  iteration: number;
  kind: "choice" | "ranking";
  points: number[][];
  claim: number;
  /** Once the person has answered. In a choice, all but the preferred points share one rank. */
  ranks?: number[];
}

/** One person with one method. */
export interface StoredTask {
  participant: number;
  /** Among the person's tasks, from 1. */
  position: number;
  trial: number;
  method: string;
  runId: string;
  status: TaskStatus;
  /** Whose turn it is while the method's run is under way. Null before and after. */
  turn: "method" | "person" | null;
  claims: number;
  /** Set while a worker holds the run. */
  leaseSeconds: number | null;
  /** For the method's own draws. */
  seed: number;
  assignment?: Assignment;
  /** The preference that the method has yet to answer. */
  preference?: RunPreference;
  iterations: TaskIteration[];
  queries: TaskQuery[];
  /** The person's latest favourite, as an index into all the task's solutions. From `questions` on it is the final one. */
  current?: number;
  stopReason?: StopReason | "person" | "trial-ended";
  failure?: string;
  /** A later worker did not repeat what the person had seen. */
  isRestarted?: true;
  /** How long the person has waited for the method, in all. */
  secondsWaited: number;
}

export type TaskDetails = Pick<IterationRequest, "variables" | "attributes">;

const SELECT = `SELECT participant, position, tasks.trial, method, run_id AS runId, status, turn, claims,
  lease_seconds AS leaseSeconds, tasks.record FROM tasks`;

/** A run that is under way. */
export type QueuedRun = Pick<StoredTask, "trial" | "method" | "runId" | "turn" | "leaseSeconds"> & {
  isPreview: number;
  activeAt: number;
};

const QUEUED = `SELECT tasks.trial, method, run_id AS runId, turn, lease_seconds AS leaseSeconds, number = 0 AS isPreview,
  active_at AS activeAt FROM tasks JOIN participants p ON p.key = participant WHERE turn NOT NULL`;

export class TaskTable {
  constructor(private readonly sql: Statements) {}

  /** In order. */
  of(participant: number): StoredTask[] {
    const rows = this.sql.all<{ record: string }>(`${SELECT} WHERE participant = ? ORDER BY position`, participant);
    return rows.map(withRecord<StoredTask>);
  }

  participantOfRun(runId: string): number | undefined {
    return this.sql.value("SELECT participant FROM tasks WHERE run_id = ?", runId);
  }

  /** A method's runs that are under way: first those that wait for it, the longest first. */
  queue(trial: number, method: string): QueuedRun[] {
    return this.sql.all(`${QUEUED} AND tasks.trial = ? AND method = ? ORDER BY turn, active_at`, trial, method);
  }

  /** The runs of all trials that are under way. */
  underWay(): QueuedRun[] {
    return this.sql.all(QUEUED);
  }

  /** Previews aside. */
  count(trial: number, method: string, status: TaskStatus): number {
    const sql = `SELECT count(*) FROM tasks JOIN participants p ON p.key = participant
      WHERE tasks.trial = ? AND method = ? AND status = ? AND number > 0`;
    return this.sql.count(sql, trial, method, status);
  }

  save({
    participant,
    position,
    trial,
    method,
    runId,
    status,
    turn,
    claims,
    leaseSeconds,
    ...record
  }: StoredTask): void {
    this.sql.run(
      `INSERT INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (participant, position) DO UPDATE SET
         status = excluded.status, turn = excluded.turn, claims = excluded.claims, lease_seconds = excluded.lease_seconds,
         record = excluded.record`,
      ...[participant, position, trial, method, runId, status, turn, claims, leaseSeconds, JSON.stringify(record)],
    );
  }

  details({ participant, position }: StoredTask, iteration: number): TaskDetails | undefined {
    const sql = "SELECT json FROM task_details WHERE participant = ? AND position = ? AND iteration = ?";
    return fromJson(this.sql.value<string>(sql, participant, position, iteration) ?? null);
  }

  /** `json` holds `TaskDetails`. */
  insertDetails({ participant, position }: StoredTask, iteration: number, json: string): void {
    this.sql.run("INSERT INTO task_details VALUES (?, ?, ?, ?)", participant, position, iteration, json);
  }
}
