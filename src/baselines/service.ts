import { setTimeout as sleep } from "node:timers/promises";
import type { BaselineProgress } from "../api/baselines.js";
import { Refusal } from "../api/refusal.js";
import { quoted } from "../api/words.js";
import type { Work } from "../api/work.js";
import type { Sessions } from "../sessions/service.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { Studies } from "../studies/service.js";
import { findStudy } from "../studies/views.js";
import { Job } from "./job.js";
import { methodsFor } from "./methods/choice.js";
import { Player } from "./player.js";
import type { tasks } from "./tasks.js";

/** Over all studies. A few share each commit, and leave the main thread to other requests between two. */
const RUNS_AT_ONCE = 4;
/** How long a repeated request waits for the end, in ms. */
const LONGEST_WAIT = 1000;

/** Runs the built-in methods inside the server. The jobs take turns, a run at a time, so a large one holds up no other. */
export class Baselines {
  /** Those that are under way, or that failed and have not yet said so. */
  private readonly jobs = new Map<string, Job>();
  private readonly queue: Job[] = [];
  private readonly playing = new Set<Promise<void>>();
  private readonly player: Player;
  private isClosed = false;

  constructor(
    private readonly store: Store,
    studies: Studies,
    sessions: Sessions,
    work: Work<typeof tasks>,
  ) {
    this.player = new Player(store, studies, sessions, work);
  }

  /**
   * Sees to it that a method's open and missing runs in these studies are being played, and gives their progress in all.
   * If one study cannot take the method, none is started. Where all are under way already, it waits a little for the end.
   */
  async run(names: string[], method: string): Promise<BaselineProgress> {
    const find = (): StoredStudy[] => names.map((name) => findStudy(this.store, name));
    const studies = find();
    for (const { shared } of studies) methodsFor([method], shared.decisionMaker.kind);
    this.reportFailure(studies, method);
    const idle = studies.filter((study) => !this.jobFor(study, method) && !this.progress([study], method).done);
    for (const study of idle) this.checkSource(study);
    for (const study of idle) this.start(study, method);
    if (idle.length > 0) return this.progress(studies, method);

    const ends = studies.map((study) => this.jobFor(study, method)?.ended);
    await Promise.race([Promise.all(ends), sleep(LONGEST_WAIT, undefined, { ref: false })]);
    const remaining = find();
    this.reportFailure(remaining, method);
    return this.progress(remaining, method);
  }

  /** Resolves once nothing is being played. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const job of this.jobs.values()) job.stop();
    await Promise.all(this.playing);
  }

  private jobFor(study: StoredStudy, method: string): Job | undefined {
    const job = this.jobs.get(keyOf(study, method));
    return job?.isWanted() ? job : undefined;
  }

  /** Once, so that the next request tries again. */
  private reportFailure(studies: StoredStudy[], method: string): void {
    const keys = studies.map((study) => keyOf(study, method)).filter((key) => this.jobs.get(key)?.failure);
    const failure = this.jobs.get(keys[0])?.failure;
    for (const key of keys) this.jobs.delete(key);
    if (failure) throw failure;
  }

  private checkSource(study: StoredStudy): void {
    const { problem, paretoFrontDigest } = study.shared;
    if (problem !== undefined || this.store.studies.front(study)) return;
    const reason = paretoFrontDigest
      ? "an earlier version made it and did not keep its front. PUT its definition again, with the same paretoFront"
      : "it has neither a problem nor a paretoFront. Define a study with one of them";
    throw new Refusal(409, "nothing-to-solve", `A baseline cannot run in the study ${quoted(study.name)}: ${reason}.`);
  }

  private progress(studies: StoredStudy[], method: string): BaselineProgress {
    const runs = { finished: 0, failed: 0, active: 0, missing: 0 };
    for (const study of studies) {
      const own = this.store.studies.progress(study).find((entry) => entry.method === method);
      if (!own) runs.missing += study.instanceCount;
      else for (const state of ["finished", "failed", "active", "missing"] as const) runs[state] += own[state];
    }
    return { method, done: runs.active + runs.missing === 0, ...runs };
  }

  private start(study: StoredStudy, method: string): void {
    if (this.isClosed) return;
    const [key, job] = [keyOf(study, method), new Job(this.store, study, method)];
    this.jobs.get(key)?.stop();
    this.jobs.set(key, job);
    void job.ended.then(() => this.jobs.get(key) === job && !job.failure && this.jobs.delete(key));
    this.queue.push(job);
    this.fillPlaces();
  }

  private fillPlaces(): void {
    while (this.playing.size < RUNS_AT_ONCE) {
      const job = this.queue.shift();
      if (!job) return;
      if (!job.hasRunsLeft) continue;
      const run = job
        .playNext((instance) => this.player.play(job, instance))
        .then(() => {
          this.playing.delete(run);
          this.fillPlaces();
        });
      this.playing.add(run);
      this.queue.push(job);
    }
  }
}

/** A study that is made again under its name is another study. */
function keyOf({ name, createdAt }: StoredStudy, method: string): string {
  return JSON.stringify([name, createdAt, method]);
}
