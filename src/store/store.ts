import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type Database from "better-sqlite3";
import { BenchmarkTable, EntryTable } from "./benchmarks.js";
import { Committer } from "./committer.js";
import { openDatabase } from "./database.js";
import { DetailTable } from "./details.js";
import { FigureTable } from "./figures.js";
import { IterationTable } from "./iterations.js";
import { Ownership } from "./ownership.js";
import { ParticipantTable } from "./participants.js";
import { QueryTable } from "./queries.js";
import { SessionTable } from "./sessions.js";
import { Statements } from "./statements.js";
import { StudyTable } from "./studies.js";
import { SuiteTable } from "./suites.js";
import { TaskTable } from "./tasks.js";
import { Trash } from "./trash.js";
import { TrialTable } from "./trials.js";

/** The tables, on one connection. */
export class Tables {
  readonly sql: Statements;
  readonly sessions: SessionTable;
  readonly iterations: IterationTable;
  readonly details: DetailTable;
  readonly figures: FigureTable;
  readonly studies: StudyTable;
  readonly suites: SuiteTable;
  readonly queries: QueryTable;
  readonly benchmarks: BenchmarkTable;
  readonly entries: EntryTable;
  readonly trials: TrialTable;
  readonly participants: ParticipantTable;
  readonly tasks: TaskTable;
  readonly trash: Trash;

  constructor(readonly db: Database.Database) {
    const sql = new Statements(db);
    this.sql = sql;
    this.sessions = new SessionTable(sql);
    this.details = new DetailTable(sql);
    this.iterations = new IterationTable(sql, this.details);
    this.figures = new FigureTable(sql);
    this.studies = new StudyTable(sql);
    this.suites = new SuiteTable(sql, this.studies);
    this.queries = new QueryTable(sql);
    this.benchmarks = new BenchmarkTable(sql);
    this.entries = new EntryTable(sql);
    this.trials = new TrialTable(sql);
    this.participants = new ParticipantTable(sql);
    this.tasks = new TaskTable(sql);
    this.trash = new Trash(sql);
  }
}

/** The connection that writes. */
export class Store extends Tables {
  readonly committer: Committer;

  private constructor(
    readonly file: string,
    /** Undefined for a guest. */
    readonly ownership?: Ownership,
    private readonly temporaryFolder?: string,
  ) {
    super(openDatabase(file));
    this.committer = new Committer(this.db);
  }

  /** Opens a database as its one owner. `:memory:` gives a temporary file, since threads need connections of their own. */
  static open(name: string): Store {
    const folder = name === ":memory:" ? mkdtempSync(join(tmpdir(), "adm-")) : undefined;
    const file = folder ? join(folder, "adm.sqlite") : resolve(name);
    const ownership = new Ownership(file);
    try {
      return new Store(file, ownership, folder);
    } catch (error) {
      ownership.release();
      throw error;
    }
  }

  /** For an import, which only adds to a database, and so may work beside its owner. */
  static openAsGuest(file: string): Store {
    const store = new Store(resolve(file));
    store.db.pragma("busy_timeout = 30000");
    return store;
  }

  write<Result>(write: () => Result): Promise<Result> {
    return this.committer.write(write);
  }

  /** For tidying what is out of sight already: if a write fails, the next start takes it up. */
  async writeUntilDone(writeSome: () => boolean): Promise<void> {
    try {
      for (let isDone = false; !isDone; ) isDone = await this.write(writeSome);
    } catch {
      // What is left only takes room.
    }
  }

  emptyTrash(): Promise<void> {
    return this.writeUntilDone(() => this.trash.emptySome());
  }

  /** Removes those of these studies that were staged and never revealed. */
  async removeStaged(studies: number[]): Promise<void> {
    if (!studies.some((study) => this.studies.isStaged(study))) return;
    await this.writeUntilDone(() => {
      for (const study of studies) if (this.studies.isStaged(study)) this.trash.discardStudy(study);
      return this.trash.emptySome();
    });
  }

  close(): void {
    this.db.close();
    this.ownership?.release();
    if (this.temporaryFolder) rmSync(this.temporaryFolder, { recursive: true, force: true });
  }

  /** A text that changes whenever this process or another has written to the database. */
  revision(): string {
    return this.sql.value("SELECT total_changes() || '.' || data_version FROM pragma_data_version") as string;
  }
}
