import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type Database from "better-sqlite3";
import { Bin } from "./bin.js";
import { ClosenessTable } from "./closeness.js";
import { Committer } from "./committer.js";
import { openDatabase, openForReading } from "./database.js";
import { IterationTable } from "./iterations.js";
import { QueryTable } from "./queries.js";
import { SessionTable } from "./sessions.js";
import { Statements } from "./statements.js";
import { StudyTable } from "./studies.js";
import { SuiteTable } from "./suites.js";
import { VolumeTable } from "./volumes.js";

/** The tables, on one connection. */
export class Tables {
  readonly sessions: SessionTable;
  readonly iterations: IterationTable;
  readonly volumes: VolumeTable;
  readonly studies: StudyTable;
  readonly suites: SuiteTable;
  readonly queries: QueryTable;
  readonly closeness: ClosenessTable;
  readonly bin: Bin;

  constructor(readonly db: Database.Database) {
    const statements = new Statements(db);
    this.sessions = new SessionTable(statements);
    this.iterations = new IterationTable(statements);
    this.volumes = new VolumeTable(statements);
    this.studies = new StudyTable(statements);
    this.suites = new SuiteTable(statements, this.studies);
    this.queries = new QueryTable(statements);
    this.closeness = new ClosenessTable(statements);
    this.bin = new Bin(statements);
  }
}

/** The server's own connection: the only one that writes. */
export class Store extends Tables {
  readonly committer: Committer;

  private constructor(
    readonly file: string,
    private readonly temporaryFolder?: string,
  ) {
    super(openDatabase(file));
    this.committer = new Committer(this.db);
  }

  /** `:memory:` gives a temporary file, since worker threads read through connections of their own. */
  static open(file: string): Store {
    if (file !== ":memory:") return new Store(resolve(file));
    const folder = mkdtempSync(join(tmpdir(), "adm-"));
    return new Store(join(folder, "adm.sqlite"), folder);
  }

  write<Result>(write: () => Result): Promise<Result> {
    return this.committer.write(write);
  }

  /** Removes what has been discarded. If that fails or is cut off, the next call or start finishes it. */
  async emptyBin(): Promise<void> {
    try {
      for (let isEmpty = false; !isEmpty; ) isEmpty = await this.write(() => this.bin.emptySome());
    } catch {
      // It is out of sight already, which is all that was promised.
    }
  }

  close(): void {
    this.db.close();
    if (this.temporaryFolder) rmSync(this.temporaryFolder, { recursive: true, force: true });
  }
}

/** Reads one consistent state of the database, on any thread. */
export function readSnapshot<Result>(file: string, read: (tables: Tables) => Result): Result {
  const db = openForReading(file);
  try {
    return db.transaction(() => read(new Tables(db)))();
  } finally {
    db.close();
  }
}
