import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";

/** The runs of one method in one study that the server has still to play. Only the runs themselves are stored. */
export class Job {
  /** Resolves, and never rejects, once no run is being played and none will be. */
  readonly ended: Promise<void>;
  /** What ended it early, kept for the next request to report. */
  failure?: Error;
  private end = (): void => {};
  private next = 1;
  private playing = 0;
  private isStopped = false;
  private firstRun?: { instance: number; id: string };

  constructor(
    private readonly tables: Tables,
    readonly study: StoredStudy,
    readonly method: string,
  ) {
    this.ended = new Promise((resolve) => {
      this.end = resolve;
    });
  }

  get hasRunsLeft(): boolean {
    return !this.isStopped && this.next <= this.study.instanceCount;
  }

  /** False once it is stopped, or the study or the method's runs are deleted, even if others now have their names. */
  isWanted(): boolean {
    if (this.isStopped) return false;
    const { study, firstRun, tables } = this;
    const current = tables.studies.byName(study.name);
    if (current?.key !== study.key || current.createdAt !== study.createdAt) return false;
    return !firstRun || tables.sessions.byRun(study.key, this.method, firstRun.instance)?.id === firstRun.id;
  }

  opened(instance: number, id: string): void {
    this.firstRun ??= { instance, id };
  }

  /** Takes the next instance at once, and has it played. */
  async playNext(play: (instance: number) => Promise<void>): Promise<void> {
    this.playing++;
    try {
      await play(this.next++);
    } catch (error) {
      if (!this.isStopped) this.failure = error as Error;
      this.isStopped = true;
    }
    if (--this.playing === 0 && !this.hasRunsLeft) this.end();
  }

  stop(): void {
    this.isStopped = true;
    if (this.playing === 0) this.end();
  }
}
