import { setTimeout as sleep } from "node:timers/promises";
import type { BaselineProgress } from "../api/baselines.js";
import { Refusal } from "../api/refusal.js";
import { quoted } from "../api/words.js";
import type { Work } from "../api/work.js";
import { inParallel } from "../api/work.js";
import type { IterationObserver } from "../sessions/service.js";
import { appendRecord } from "../store/records.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { insertRun } from "../studies/runs.js";
import { methodsFor } from "./methods/choice.js";
import type { baselineTasks, GivenSource, PlayedRun } from "./tasks.js";

/** How long a repeated request waits for the end, in ms. */
const LONGEST_WAIT = 1000;

/** Clients of earlier versions play these baselines themselves, so their runs may be mixed with the server's. */
export const FIRST_BASELINES = ["rpm", "nimbus", "asf", "tchebycheff"];

/** One request's work: a method's open and missing runs in some studies. */
interface Job {
  method: string;
  given?: GivenSource;
  ended?: Promise<void>;
  /** What ended it early, kept for the next request to report. */
  failure?: Error;
}

/** Has the built-in methods played on threads, and stores each run whole. */
export class Baselines {
  /** By study and method: the job that is playing it, or that failed and has not yet said so. */
  private readonly jobs = new Map<string, Job>();

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof baselineTasks>,
    private readonly observe: IterationObserver,
  ) {}

  /**
   * Sees to it that a method's open and missing runs in these studies are being played, and gives their progress in all.
   * If one study cannot take the method, none is started. Where all are under way already, it waits a little for the end.
   */
  async run(studies: StoredStudy[], method: string, given?: GivenSource): Promise<BaselineProgress> {
    for (const study of studies) this.checkMethod(study, method);
    this.reportFailure(studies, method);
    const idle = studies.filter(
      (study) => !this.jobs.has(jobKey(study, method)) && !this.progress([study], method).done,
    );
    if (!given) for (const study of idle) this.checkSource(study);
    if (idle.length > 0) {
      const job: Job = { method, given };
      for (const study of idle) this.jobs.set(jobKey(study, method), job);
      job.ended = this.play(job, idle);
    } else {
      const ends = studies.map((study) => this.jobs.get(jobKey(study, method))?.ended);
      await Promise.race([Promise.all(ends), sleep(LONGEST_WAIT, undefined, { ref: false })]);
      this.reportFailure(studies, method);
    }
    return this.progress(studies, method);
  }

  /** Returns whether the method was being played. */
  stop(study: StoredStudy, method: string): boolean {
    return this.jobs.delete(jobKey(study, method));
  }

  /** Resolves once nothing is being played. */
  async close(): Promise<void> {
    const ends = [...this.jobs.values()].map(({ ended }) => ended);
    this.jobs.clear();
    await Promise.all(ends);
  }

  /** Each thread takes a share of a study's instances, and then one of the next study's. */
  private async play(job: Job, studies: StoredStudy[]): Promise<void> {
    const { threads } = this.work;
    const shares = studies.flatMap((study) => Array.from({ length: threads }, (_, share) => ({ study, share })));
    try {
      await inParallel(shares, threads, ({ study, share }) => {
        const unplayed = this.store.studies.unplayed(study, job.method);
        return this.playInstances(
          job,
          study,
          unplayed.filter((instance) => instance % threads === share),
        );
      });
      for (const study of studies) if (this.jobs.get(jobKey(study, job.method)) === job) this.stop(study, job.method);
    } catch (error) {
      job.failure = error as Error;
    }
  }

  private async playInstances(job: Job, study: StoredStudy, instances: number[]): Promise<void> {
    const { store } = this;
    const { method, given } = job;
    const wanted = (): boolean =>
      this.jobs.get(jobKey(study, method)) === job && !job.failure && store.studies.isLive(study.key);
    try {
      for (let rest = instances; rest.length > 0; ) {
        const started = performance.now();
        const played = await this.work.run("play", { study, method, instances: rest, given }, wanted);
        const seconds = (performance.now() - started) / 1000;
        rest = rest.slice(played.length);
        const stored = await store.write(() => played.filter((run) => wanted() && this.keep(study, method, run)));
        const iterations = stored.flatMap(({ record }) => record.iterations);
        for (const { truncated } of iterations)
          this.observe({ seconds: seconds / iterations.length, thread: "worker", truncated });
      }
    } catch (error) {
      if (wanted()) throw error;
    }
  }

  /** False if a client has opened, moved or deleted the run meanwhile. The next request takes up what is left. */
  private keep(study: StoredStudy, method: string, { instance, before, record }: PlayedRun): boolean {
    const { store } = this;
    if (!("key" in before) && store.sessions.byRun(study.key, method, instance)) return false;
    const opened = "key" in before ? before : insertRun(store, study, method, instance, before);
    if (!appendRecord(store, opened, record)) return false;
    store.sessions.markAsBaseline(opened.key);
    return true;
  }

  /** Once, so that the next request tries again. */
  private reportFailure(studies: StoredStudy[], method: string): void {
    const failed = studies.map((study) => this.jobs.get(jobKey(study, method))).find((job) => job?.failure);
    for (const [key, job] of this.jobs) if (job === failed) this.jobs.delete(key);
    if (failed) throw failed.failure;
  }

  private checkMethod({ key, name, shared }: StoredStudy, method: string): void {
    methodsFor([method], shared.decisionMaker.kind);
    if (FIRST_BASELINES.includes(method) || !this.store.studies.hasClientRun(key, method)) return;
    const detail = `The study ${quoted(name)} has a client's own runs under the name ${quoted(method)}, and the baseline's would be mixed with them. Delete those, or use another study.`;
    throw new Refusal(409, "method-taken", detail);
  }

  private checkSource(study: StoredStudy): void {
    const { problem, paretoFrontDigest } = study.shared;
    if (problem !== undefined || this.store.studies.hasFront(paretoFrontDigest)) return;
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
}

function jobKey(study: StoredStudy, method: string): string {
  return `${study.key} ${method}`;
}
