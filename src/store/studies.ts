import type { Notice, Solution, Status } from "../api/sessions.js";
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

export interface StoredRun {
  key: number;
  id: string;
  method: string;
  instance: number;
  status: Status;
  failure: string | null;
  /** Its calls to the rankings route. */
  rankings: number;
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
    const row = this.sql.one<StudyRow>(`${STUDIES} WHERE name = ? AND NOT deleted`, name);
    return row && studyFrom(row);
  }

  list({ limit, offset }: Page): { studies: StoredStudy[]; total: number } {
    const rows = this.sql.all<StudyRow>(
      `${STUDIES} WHERE NOT deleted ORDER BY key DESC LIMIT ? OFFSET ?`,
      limit,
      offset,
    );
    return { studies: rows.map(studyFrom), total: this.sql.count("SELECT count(*) FROM studies WHERE NOT deleted") };
  }

  definition(study: number): Definition {
    return JSON.parse(
      this.sql.all<{ definition: string }>("SELECT definition FROM studies WHERE key = ?", study)[0].definition,
    );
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
    return JSON.parse(
      this.sql.all<{ warnings: string }>("SELECT warnings FROM studies WHERE key = ?", study)[0].warnings,
    );
  }

  setWarnings(study: number, warnings: Notice[]): void {
    this.sql.run("UPDATE studies SET warnings = ? WHERE key = ?", JSON.stringify(warnings), study);
  }

  /** By method. */
  restarts(study: number): { method: string; count: number }[] {
    return this.sql.all("SELECT method, count FROM restarts WHERE study = ? ORDER BY method", study);
  }

  /** The best solution of a run, if it is finished and has one. */
  bestSolution(study: number, method: string, instance: number): Solution | undefined {
    const sql = `SELECT standing -> 'best' AS best FROM sessions
      WHERE study = ? AND method = ? AND instance = ? AND status = 'finished'`;
    return fromJson(this.sql.one<{ best: string | null }>(sql, study, method, instance)?.best ?? null);
  }

  keepFront(digest: string, rows: Float64Array): void {
    this.sql.run("INSERT OR IGNORE INTO fronts VALUES (?, ?)", digest, toBlob(rows));
  }

  instances(study: number): StoredInstance[] {
    return this.sql.all<InstanceRow>(`${INSTANCES} WHERE study = ? ORDER BY number`, study).map(instanceFrom);
  }

  instance(study: number, number: number): StoredInstance | undefined {
    const row = this.sql.one<InstanceRow>(`${INSTANCES} WHERE study = ? AND number = ?`, study, number);
    return row && instanceFrom(row);
  }

  progress({ key, instanceCount }: StoredStudy): Progress[] {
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
    return this.sql.all(
      `SELECT key, id, method, instance, status, rankings, iif(status = 'failed', standing ->> 'failure', NULL) AS failure
       FROM sessions WHERE study = ? ORDER BY method, instance`,
      study,
    );
  }

  /** Returns its key. */
  insert(name: string, createdAt: string, definition: Definition, instances: StoredInstance[]): number {
    const shared = { ...definition, instances: undefined, optimalValues: undefined };
    const { lastInsertRowid } = this.sql.run(
      "INSERT INTO studies (name, created_at, instance_count, shared_settings, definition) VALUES (?, ?, ?, ?, ?)",
      name,
      createdAt,
      instances.length,
      JSON.stringify(shared),
      JSON.stringify(definition),
    );
    this.insertInstances(Number(lastInsertRowid), instances);
    return Number(lastInsertRowid);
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
