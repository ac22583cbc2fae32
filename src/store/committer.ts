import type Database from "better-sqlite3";

/** How long a write waits for another process to release the database, and how often it looks, in ms. */
const PATIENCE = 1000;
const RETRY = 25;

interface Job {
  since: number;
  write(): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export function sqliteCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? String(error.code) : undefined;
  return code?.startsWith("SQLITE_") ? code : undefined;
}

/** Lets the writes that arrive together share one durable commit, which is what limits the request rate. */
export class Committer {
  commits = 0;
  private waiting: Job[] = [];
  private readonly statements: Record<
    "begin" | "commit" | "rollback" | "save" | "release" | "undo",
    Database.Statement
  >;

  constructor(private readonly db: Database.Database) {
    this.statements = {
      begin: db.prepare("BEGIN IMMEDIATE"),
      commit: db.prepare("COMMIT"),
      rollback: db.prepare("ROLLBACK"),
      save: db.prepare("SAVEPOINT job"),
      release: db.prepare("RELEASE job"),
      undo: db.prepare("ROLLBACK TO job"),
    };
  }

  /** Resolves once the write is on disk. If it throws, it alone is undone. It may be run again, so it must only write. */
  write<Result>(write: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.waiting.length === 0) setImmediate(() => this.flush());
      this.waiting.push({ since: performance.now(), write, resolve, reject });
    });
  }

  private flush(): void {
    const jobs = this.waiting;
    this.waiting = [];
    try {
      this.commitTogether(jobs);
    } catch (error) {
      if (sqliteCode(error)?.startsWith("SQLITE_BUSY")) this.retryLater(jobs, error);
      else if (jobs.length === 1) jobs[0].reject(error);
      else for (const job of jobs) this.commitAlone(job);
    }
  }

  /** For when the shared transaction was lost, as on a full disk: one large write must not fail the small ones. */
  private commitAlone(job: Job): void {
    try {
      this.commitTogether([job]);
    } catch (error) {
      job.reject(error);
    }
  }

  private retryLater(jobs: Job[], error: unknown): void {
    for (const job of jobs) {
      if (performance.now() - job.since > PATIENCE) job.reject(error);
      else this.waiting.push(job);
    }
    if (this.waiting.length > 0) setTimeout(() => this.flush(), RETRY);
  }

  /** Settles every job, or throws having settled none and changed nothing. */
  private commitTogether(jobs: Job[]): void {
    this.statements.begin.run();
    let settlements: (() => void)[];
    try {
      // A savepoint copies every page that its write changes. A write that is alone can use the transaction's rollback.
      settlements = jobs.map((job) => (jobs.length === 1 ? resolving(job) : this.attempt(job)));
      this.statements.commit.run();
    } catch (error) {
      if (this.db.inTransaction) this.statements.rollback.run();
      throw error;
    }
    this.commits++;
    for (const settle of settlements) settle();
  }

  private attempt(job: Job): () => void {
    const { save, release, undo } = this.statements;
    save.run();
    try {
      const settle = resolving(job);
      release.run();
      return settle;
    } catch (error) {
      if (!this.db.inTransaction) throw error;
      undo.run();
      release.run();
      return () => job.reject(error);
    }
  }
}

/** Runs the write, and gives the function that announces its result once that is on disk. */
function resolving(job: Job): () => void {
  const result = job.write();
  return () => job.resolve(result);
}
