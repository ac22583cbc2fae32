import { setTimeout as sleep } from "node:timers/promises";
import type { BaselineProgress } from "../api/baselines.js";
import { Refusal } from "../api/refusal.js";
import type { Entries } from "../benchmarks/entry-service.js";
import { insertEntryRun } from "../benchmarks/runs.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { type RawBody, transferable } from "../input/raw-body.js";
import type { IterationObserver } from "../sessions/service.js";
import { appendRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { insertRun } from "../studies/runs.js";
import { quoted } from "../text/words.js";
import type { Work } from "../work/work.js";
import { inParallel } from "../work/work.js";
import { answersFor } from "./benchmark-player.js";
import { findMethod, methodsFor } from "./methods/choice.js";
import type { GivenSource, sourceTasks } from "./source.js";
import type { BaselineTarget, baselineTasks, PlayedRun } from "./tasks.js";

/** How long a repeated request waits for the end, in ms. */
const LONGEST_WAIT = 1000;

/** How often a job looks whether it has been stopped, or its study deleted, in ms. */
const WATCH = 50;

/** Clients of earlier versions play these baselines themselves, so their runs may be mixed with the server's. */
export const FIRST_BASELINES = ["rpm", "nimbus", "asf", "tchebycheff"];

/** One request's work: a method's open and missing runs in some studies. */
interface Job {
  method: string;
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
    private readonly reading: Work<typeof sourceTasks>,
    private readonly entries: Entries,
    private readonly observe: IterationObserver,
  ) {}

  /** `raw` may name what to solve, where the study itself does not. */
  async inStudy(study: StoredStudy, method: string, raw: RawBody, signal: AbortSignal): Promise<BaselineProgress> {
    const given = await this.reading.run("readSource", { ...transferable(raw), shared: study.shared }, signal);
    return this.inStudies([study], method, given);
  }

  /** If one study cannot take the method, none is started. */
  inStudies(studies: StoredStudy[], method: string, given?: GivenSource): Promise<BaselineProgress> {
    const targets = studies.map((study) => ({ key: study.key, instanceCount: study.instanceCount, study, given }));
    for (const { study } of targets) {
      this.checkMethod(study, method);
      if (!given && !this.progress([study], method).done) this.checkSource(study);
    }
    return this.run(targets, method);
  }

  async inBenchmark(name: string, method: string): Promise<BaselineProgress> {
    const entry = await this.entries.enterBaseline(name, method, answersFor(findMethod(method)));
    return this.run([{ key: entry.key, instanceCount: findBenchmark(this.store, name).runs.length, entry }], method);
  }

  /**
   * Sees to it that a method's open and missing runs are being played, and gives their progress in all. Where all are
   * under way already, it waits a little for the end.
   */
  private async run(targets: BaselineTarget[], method: string): Promise<BaselineProgress> {
    this.reportFailure(targets, method);
    const idle = targets.filter(
      (target) => !this.jobs.has(jobKey(target, method)) && !this.progress([target], method).done,
    );
    if (idle.length > 0) {
      const job: Job = { method };
      for (const target of idle) this.jobs.set(jobKey(target, method), job);
      job.ended = this.play(job, idle);
    } else {
      const ends = targets.map((target) => this.jobs.get(jobKey(target, method))?.ended);
      await Promise.race([Promise.all(ends), sleep(LONGEST_WAIT, undefined, { ref: false })]);
      this.reportFailure(targets, method);
    }
    return this.progress(targets, method);
  }

  /** Returns whether the method was being played. */
  stop(study: { key: number }, method: string): boolean {
    return this.jobs.delete(jobKey(study, method));
  }

  /** Resolves once nothing is being played. */
  async close(): Promise<void> {
    const ends = [...this.jobs.values()].map(({ ended }) => ended);
    this.jobs.clear();
    await Promise.all(ends);
  }

  /** Each thread takes a share of a target's instances, and then one of the next target's. */
  private async play(job: Job, targets: BaselineTarget[]): Promise<void> {
    const { threads } = this.work;
    const shares = targets.flatMap((target) => Array.from({ length: threads }, (_, share) => ({ target, share })));
    try {
      await inParallel(shares, threads, ({ target, share }) => {
        const unplayed = this.store.studies.unplayed(target, job.method);
        return this.playInstances(
          job,
          target,
          unplayed.filter((instance) => instance % threads === share),
        );
      });
      for (const target of targets)
        if (this.jobs.get(jobKey(target, job.method)) === job) this.stop(target, job.method);
    } catch (error) {
      job.failure = error as Error;
    }
  }

  private async playInstances(job: Job, target: BaselineTarget, instances: number[]): Promise<void> {
    const { store } = this;
    const { method } = job;
    const isOn = (): boolean =>
      this.jobs.get(jobKey(target, method)) === job && !job.failure && store.studies.isLive(target.key);
    const controller = new AbortController();
    const watch = setInterval(() => isOn() || controller.abort(), WATCH).unref();
    try {
      for (let rest = instances; rest.length > 0 && isOn(); ) {
        const started = performance.now();
        const played = await this.work.run("play", { target, method, instances: rest }, controller.signal);
        const seconds = (performance.now() - started) / 1000;
        rest = rest.slice(played.length);
        const stored = await store.write(() => played.filter((run) => isOn() && this.keep(target, method, run)));
        const iterations = stored.flatMap(({ record }) => record.iterations);
        for (const { truncated } of iterations)
          this.observe({ seconds: seconds / iterations.length, thread: "worker", truncated });
      }
    } catch (error) {
      if (isOn()) throw error;
    } finally {
      clearInterval(watch);
    }
  }

  /** False if a client has opened, moved or deleted the run meanwhile. The next request takes up what is left. */
  private keep(target: BaselineTarget, method: string, { instance, before, record }: PlayedRun): boolean {
    const { store } = this;
    if (!("key" in before) && store.sessions.byRun(target.key, method, instance)) return false;
    const insert = (): StoredSession =>
      "entry" in target
        ? insertEntryRun(store, target.entry, instance, before)
        : insertRun(store, target.study, method, instance, before);
    const opened = "key" in before ? before : insert();
    if (!appendRecord(store, opened, record)) return false;
    store.sessions.markAsBaseline(opened.key);
    return true;
  }

  /** Once, so that the next request tries again. */
  private reportFailure(targets: BaselineTarget[], method: string): void {
    const failed = targets.map((target) => this.jobs.get(jobKey(target, method))).find((job) => job?.failure);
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

  private progress(studies: Pick<BaselineTarget, "key" | "instanceCount">[], method: string): BaselineProgress {
    const runs = { finished: 0, failed: 0, active: 0, missing: 0 };
    for (const study of studies) {
      const own = this.store.studies.progress(study).find((entry) => entry.method === method);
      if (!own) runs.missing += study.instanceCount;
      else for (const state of ["finished", "failed", "active", "missing"] as const) runs[state] += own[state];
    }
    return { method, done: runs.active + runs.missing === 0, ...runs };
  }
}

function jobKey({ key }: { key: number }, method: string): string {
  return `${key} ${method}`;
}
