import { randomUUID } from "node:crypto";
import type { RunFacts } from "../analysis/study/results.js";
import type { Notice, Solution } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import type { Definition, Instance, Progress } from "../api/studies.js";
import { fromBlob, fromJson, type Page, type Statements, toBlob, toJson } from "./statements.js";

/** The part of a definition that does not grow with the number of instances. */
export type SharedSettings = Omit<Definition, "instances" | "optimalValues">;

export interface StoredStudy {
  key: number;
  name: string;
  createdAt: string;
  instanceCount: number;
  /** How many instances it was made with. */
  firstCount: number;
  shared: SharedSettings;
}

export interface StoredInstance extends Instance {
  optimumScore?: number;
  errorScale?: Settings["errorScale"];
}

export interface StoredRun extends RunFacts {
  key: number;
}

/** How many runs of a method have been deleted, and so could be tried again. */
export interface Restarts {
  method: string;
  count: number;
}

/** A study that is about to be stored. */
export interface StudyDraft {
  definition: Definition;
  instances: StoredInstance[];
  /** As sent, row after row. */
  front?: Float64Array;
  /** About the front. */
  warnings: Notice[];
  createdAt?: string;
  /** Where it had fewer instances at first. */
  firstCount?: number;
  restarts?: Restarts[];
}

/** The name of a study that is out of sight. No user's name has a control character. */
export function hiddenName(): string {
  return `\x01${randomUUID()}`;
}

type StudyRow = Omit<StoredStudy, "shared"> & { shared: string };
type InstanceRow = {
  instance: number;
  weights: string;
  seed: number;
  value: number | null;
  score: number | null;
  scale: string | null;
};

const STUDIES =
  "SELECT key, name, created_at AS createdAt, instance_count AS instanceCount, coalesce(first_count, instance_count) AS firstCount, shared_settings AS shared FROM studies";
const INSTANCES =
  "SELECT number AS instance, weights, seed, optimal_value AS value, optimum_score AS score, error_scale AS scale FROM instances";

function studyFrom(row: StudyRow): StoredStudy {
  return { ...row, shared: JSON.parse(row.shared) };
}

function instanceFrom({ instance, weights, seed, value, score, scale }: InstanceRow): StoredInstance {
  return {
    instance,
    weights: JSON.parse(weights),
    seed,
    optimalValue: value ?? undefined,
    optimumScore: score ?? undefined,
    errorScale: fromJson(scale),
  };
}

export class StudyTable {
  constructor(private readonly sql: Statements) {}

  byName(name: string): StoredStudy | undefined {
    const row = this.sql.one<StudyRow>(`${STUDIES} WHERE name = ? AND state = 'live'`, name);
    return row && studyFrom(row);
  }

  list({ limit, offset }: Page): { studies: StoredStudy[]; total: number } {
    const rows = this.sql.all<StudyRow>(
      `${STUDIES} WHERE state = 'live' ORDER BY key DESC LIMIT ? OFFSET ?`,
      limit,
      offset,
    );
    return { studies: rows.map(studyFrom), total: this.sql.count("SELECT count(*) FROM studies WHERE state = 'live'") };
  }

  /** Whether a study, or an entry of a benchmark, is still there. */
  isLive(study: number): boolean {
    return this.sql.value("SELECT 1 FROM studies WHERE key = ? AND state IN ('live', 'entry')", study) !== undefined;
  }

  staged(): number[] {
    return this.sql.all<{ key: number }>("SELECT key FROM studies WHERE state = 'staged'").map(({ key }) => key);
  }

  isStaged(study: number): boolean {
    return this.sql.value("SELECT state FROM studies WHERE key = ?", study) === "staged";
  }

  definition(study: number): Definition {
    return JSON.parse(this.sql.value("SELECT definition FROM studies WHERE key = ?", study) as string);
  }

  /** The front's rows as they were sent, one after another; undefined where the study has none, or only its digest. */
  front({ shared }: Pick<StoredStudy, "shared">): Float64Array | undefined {
    const row = this.sql.one<{ rows: Buffer }>("SELECT rows FROM fronts WHERE digest = ?", shared.paretoFrontDigest);
    return row && fromBlob(row.rows);
  }

  hasFront(digest: string | undefined): boolean {
    return this.sql.one("SELECT 1 FROM fronts WHERE digest = ?", digest) !== undefined;
  }

  /** What was doubtful about its front. */
  warnings(study: number): Notice[] {
    return JSON.parse(this.sql.value("SELECT warnings FROM studies WHERE key = ?", study) as string);
  }

  /** By method. */
  restarts(study: number): Restarts[] {
    return this.sql.all("SELECT method, count FROM restarts WHERE study = ? ORDER BY method", study);
  }

  /** The best solution of a run, if it is finished and has one. */
  bestSolution(study: number, method: string, instance: number): Solution | undefined {
    const sql = `SELECT standing -> 'best' AS best FROM sessions
      WHERE study = ? AND method = ? AND instance = ? AND status = 'finished'`;
    return fromJson(this.sql.one<{ best: string | null }>(sql, study, method, instance)?.best ?? null);
  }

  /** A front is kept once, however many studies have it. */
  setFront(study: number, { definition, front, warnings }: Omit<StudyDraft, "instances">): void {
    if (front) this.sql.run("INSERT OR IGNORE INTO fronts VALUES (?, ?)", definition.paretoFrontDigest, toBlob(front));
    this.sql.run("UPDATE studies SET warnings = ? WHERE key = ?", JSON.stringify(warnings), study);
  }

  instances(study: number): StoredInstance[] {
    return this.sql.all<InstanceRow>(`${INSTANCES} WHERE study = ? ORDER BY number`, study).map(instanceFrom);
  }

  instance(study: number, number: number): StoredInstance | undefined {
    const row = this.sql.one<InstanceRow>(`${INSTANCES} WHERE study = ? AND number = ?`, study, number);
    return row && instanceFrom(row);
  }

  progress({ key, instanceCount }: Pick<StoredStudy, "key" | "instanceCount">): Progress[] {
    return this.sql.all(
      `SELECT method, sum(status = 'finished') AS finished, sum(status = 'failed') AS failed,
         sum(status = 'active') AS active, ? - count(*) AS missing
       FROM sessions WHERE study = ? GROUP BY method ORDER BY method`,
      instanceCount,
      key,
    );
  }

  hasMethod(study: number, method: string): boolean {
    return this.sql.one("SELECT 1 FROM sessions WHERE study = ? AND method = ? LIMIT 1", study, method) !== undefined;
  }

  /** By method, then by instance. */
  runs(study: number): StoredRun[] {
    const rows = this.sql.all<Omit<StoredRun, "isBaseline"> & { isBaseline: number }>(
      `SELECT key, id, method, instance, status, rankings, is_baseline AS isBaseline,
         iif(status = 'failed', standing ->> 'failure', NULL) AS failure
       FROM sessions WHERE study = ? ORDER BY method, instance`,
      study,
    );
    return rows.map((row) => ({ ...row, isBaseline: row.isBaseline === 1 }));
  }

  /** The instances on which a method's run has not ended, or not begun. */
  unplayed({ key, instanceCount }: Pick<StoredStudy, "key" | "instanceCount">, method: string): number[] {
    const sql = "SELECT instance FROM sessions WHERE study = ? AND method = ? AND status != 'active'";
    const ended = new Set(this.sql.all<{ instance: number }>(sql, key, method).map(({ instance }) => instance));
    return Array.from({ length: instanceCount }, (_, index) => index + 1).filter((instance) => !ended.has(instance));
  }

  /** Whether a client has opened a run under this name, which no baseline has played. */
  hasClientRun(study: number, method: string): boolean {
    const sql = "SELECT 1 FROM sessions WHERE study = ? AND method = ? AND NOT is_baseline LIMIT 1";
    return this.sql.value(sql, study, method) !== undefined;
  }

  /** Stores a study out of sight, until `reveal` gives it its name. Returns its key. */
  stage(draft: StudyDraft): number {
    const { definition, instances, createdAt = new Date().toISOString(), firstCount, restarts = [] } = draft;
    const { lastInsertRowid } = this.sql.run(
      `INSERT INTO studies (name, state, created_at, instance_count, first_count, shared_settings, definition)
       VALUES (?, 'staged', ?, ?, ?, ?, ?)`,
      hiddenName(),
      createdAt,
      instances.length,
      firstCount,
      JSON.stringify({ ...definition, instances: undefined, optimalValues: undefined }),
      JSON.stringify(definition),
    );
    const key = Number(lastInsertRowid);
    this.insertInstances(key, instances);
    this.setFront(key, draft);
    this.setRestarts(key, restarts);
    return key;
  }

  setRestarts(study: number, restarts: Restarts[]): void {
    for (const { method, count } of restarts)
      this.sql.run("INSERT INTO restarts VALUES (?, ?, ?)", study, method, count);
  }

  reveal(study: number, name: string): void {
    this.sql.run("UPDATE studies SET name = ?, state = 'live' WHERE key = ?", name, study);
  }

  /** Adds the instances that follow its last. */
  grow({ key, instanceCount, firstCount }: StoredStudy, instances: StoredInstance[]): void {
    const count = instanceCount + instances.length;
    const definition = this.definition(key);
    this.sql.run(
      "UPDATE studies SET first_count = ?, instance_count = ?, definition = ? WHERE key = ?",
      firstCount,
      count,
      JSON.stringify({ ...definition, instances: { ...definition.instances, count } }),
      key,
    );
    this.insertInstances(key, instances);
  }

  private insertInstances(study: number, instances: StoredInstance[]): void {
    for (const { instance, weights, seed, optimalValue, optimumScore, errorScale } of instances) {
      const values = [study, instance, JSON.stringify(weights), seed, optimalValue, optimumScore, toJson(errorScale)];
      this.sql.run("INSERT INTO instances VALUES (?, ?, ?, ?, ?, ?, ?)", ...values);
    }
  }
}
