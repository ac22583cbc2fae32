import { setTimeout as sleep } from "node:timers/promises";
import type { BaselineProgress } from "../api/baselines.js";
import { Refusal } from "../api/refusal.js";
import { quoted } from "../api/words.js";
import type { Work } from "../api/work.js";
import { inParallel } from "../api/work.js";
import { insertEntryRun } from "../benchmarks/runs.js";
import type { Benchmarks } from "../benchmarks/service.js";
import type { IterationObserver } from "../sessions/service.js";
import { appendRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { insertRun } from "../studies/runs.js";
import { answersFor } from "./benchmark-player.js";
import { findMethod, methodsFor } from "./methods/choice.js";
import type { Arena, baselineTasks, GivenSource, PlayedRun } from "./tasks.js";

/** How long a repeated request waits for the end, in ms. */
const LONGEST_WAIT = 1000;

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
    private readonly benchmarks: Benchmarks,
    private readonly observe: IterationObserver,
  ) {}

  /** If one study cannot take the method, none is started. */
  inStudies(studies: StoredStudy[], method: string, given?: GivenSource): Promise<BaselineProgress> {
    const arenas = studies.map((study) => ({ key: study.key, instanceCount: study.instanceCount, study, given }));
    for (const { study } of arenas) {
      this.checkMethod(study, method);
      if (!given && !this.progress([study], method).done) this.checkSource(study);
    }
    return this.run(arenas, method);
  }

  async inBenchmark(name: string, method: string): Promise<BaselineProgress> {
    const entry = await this.benchmarks.enterBaseline(name, method, answersFor(findMethod(method)));
    return this.run([{ key: entry.key, instanceCount: this.benchmarks.runCount(name), entry }], method);
  }

  /**
   * Sees to it that a method's open and missing runs are being played, and gives their progress in all. Where all are
   * under way already, it waits a little for the end.
   */
  private async run(arenas: Arena[], method: string): Promise<BaselineProgress> {
    this.reportFailure(arenas, method);
    const idle = arenas.filter(
      (arena) => !this.jobs.has(jobKey(arena, method)) && !this.progress([arena], method).done,
    );
    if (idle.length > 0) {
      const job: Job = { method };
      for (const arena of idle) this.jobs.set(jobKey(arena, method), job);
      job.ended = this.play(job, idle);
    } else {
      const ends = arenas.map((arena) => this.jobs.get(jobKey(arena, method))?.ended);
      await Promise.race([Promise.all(ends), sleep(LONGEST_WAIT, undefined, { ref: false })]);
      this.reportFailure(arenas, method);
    }
    return this.progress(arenas, method);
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

  /** Each thread takes a share of an arena's instances, and then one of the next arena's. */
  private async play(job: Job, arenas: Arena[]): Promise<void> {
    const { threads } = this.work;
    const shares = arenas.flatMap((arena) => Array.from({ length: threads }, (_, share) => ({ arena, share })));
    try {
      await inParallel(shares, threads, ({ arena, share }) => {
        const unplayed = this.store.studies.unplayed(arena, job.method);
        return this.playInstances(
          job,
          arena,
          unplayed.filter((instance) => instance % threads === share),
        );
      });
      for (const arena of arenas) if (this.jobs.get(jobKey(arena, job.method)) === job) this.stop(arena, job.method);
    } catch (error) {
      job.failure = error as Error;
    }
  }

  private async playInstances(job: Job, arena: Arena, instances: number[]): Promise<void> {
    const { store } = this;
    const { method } = job;
    const wanted = (): boolean =>
      this.jobs.get(jobKey(arena, method)) === job && !job.failure && store.studies.isLive(arena.key);
    try {
      for (let rest = instances; rest.length > 0; ) {
        const started = performance.now();
        const played = await this.work.run("play", { arena, method, instances: rest }, wanted);
        const seconds = (performance.now() - started) / 1000;
        rest = rest.slice(played.length);
        const stored = await store.write(() => played.filter((run) => wanted() && this.keep(arena, method, run)));
        const iterations = stored.flatMap(({ record }) => record.iterations);
        for (const { truncated } of iterations)
          this.observe({ seconds: seconds / iterations.length, thread: "worker", truncated });
      }
    } catch (error) {
      if (wanted()) throw error;
    }
  }

  /** False if a client has opened, moved or deleted the run meanwhile. The next request takes up what is left. */
  private keep(arena: Arena, method: string, { instance, before, record }: PlayedRun): boolean {
    const { store } = this;
    if (!("key" in before) && store.sessions.byRun(arena.key, method, instance)) return false;
    const insert = (): StoredSession =>
      "entry" in arena
        ? insertEntryRun(store, arena.entry, instance, before)
        : insertRun(store, arena.study, method, instance, before);
    const opened = "key" in before ? before : insert();
    if (!appendRecord(store, opened, record)) return false;
    store.sessions.markAsBaseline(opened.key);
    return true;
  }

  /** Once, so that the next request tries again. */
  private reportFailure(arenas: Arena[], method: string): void {
    const failed = arenas.map((arena) => this.jobs.get(jobKey(arena, method))).find((job) => job?.failure);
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

  private progress(studies: Pick<Arena, "key" | "instanceCount">[], method: string): BaselineProgress {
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
