import { Refusal } from "../api/refusal.js";
import type { Store } from "../store/store.js";
import type { QueuedRun, StoredTask } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { quoted } from "../text/words.js";
import { queueTopic } from "./changes.js";
import { methodOf } from "./definition.js";
import { Leases } from "./leases.js";
import { earlierStepsOf, parseClaimedId, runView, type TrialRun } from "./run-view.js";
import { findTrial, idleBefore, statusOf } from "./status.js";
import { replaceTask, type Visit } from "./visit.js";
import type { Visits } from "./visits.js";

/** A waiting claim looks this often, in seconds, whether a lease has lapsed. */
const LAPSE_CHECK = 1;

export interface Claimed {
  visit: Visit;
  task: StoredTask;
}

/** Hands the runs of users' methods to their workers, each to one at a time. */
export class RunQueue {
  readonly leases = new Leases();
  /** The runs whose claims are being written. */
  private readonly reserved = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly visits: Visits,
  ) {}

  /** Undefined if there is no run to take within `wait` seconds. */
  async claim(
    name: string,
    method: string,
    { wait, lease }: Record<"wait" | "lease", number>,
    signal: AbortSignal,
  ): Promise<TrialRun | undefined> {
    const trial = findTrial(this.store, name);
    if (methodOf(trial.definition, method).baseline)
      throw new Refusal(
        409,
        "method-taken",
        `The server itself plays the baseline ${quoted(method)}, so it has no runs to claim.`,
      );
    const queue = { trial: trial.key, method };
    const take = (): QueuedRun | undefined => {
      this.leases.noteWorker(queue);
      const [run] = signal.aborted ? [] : this.unclaimed(trial, method);
      // Other requests must pass it over while the claim is being written.
      if (run) this.reserved.add(run.runId);
      return run;
    };
    const run = await this.visits.changes.until(
      { topic: queueTopic(queue), seconds: wait, signal, pause: LAPSE_CHECK },
      take,
      Boolean,
    );
    if (!run) return undefined;
    try {
      if (!this.visits.ofRun(run.runId)) return undefined;
      const { visit, task } = await this.change(
        () => this.find(run.runId),
        ({ claims }) => ({ claims: claims + 1, leaseSeconds: lease }),
      );
      this.leases.renew(task);
      return { ...runView(this.store, visit, task), earlierSteps: earlierStepsOf(this.store, visit, task) };
    } finally {
      this.reserved.delete(run.runId);
    }
  }

  /** Gives a run back, so that the next worker need not wait for the lease to lapse. */
  async release(id: string): Promise<void> {
    await this.change(
      () => this.held(id),
      () => ({ leaseSeconds: null }),
    );
  }

  /** The runs that wait for a worker. One whose person is idle does not, since it would tie a worker up for nothing. */
  unclaimed(trial: StoredTrial, method: string): QueuedRun[] {
    const free = this.store.tasks
      .queue(trial.key, method)
      .filter((run) => !this.leases.isHeld(run) && !this.reserved.has(run.runId));
    const isOpen = free.length > 0 && statusOf(this.store, trial) === "open";
    return free.filter((run) => (isOpen || run.isPreview) && !isAbandoned(trial, run));
  }

  /** The run that a worker names, if that worker still holds it. Every such request renews the lease. */
  held(id: string, waitSeconds = 0): Claimed {
    const { runId, claim } = parseClaimedId(id);
    const { visit, task } = this.find(runId, id);
    if (!(claim >= 1 && claim <= task.claims)) throw noSuchRun(id);
    if (isAbandoned(visit.trial, { ...task, activeAt: visit.participant.activeAt })) this.leases.end(task);
    // A run that has ended is offered to nobody, so its last worker may always read it.
    if (
      claim < task.claims ||
      this.reserved.has(runId) ||
      (task.turn && !visit.isCutOff && !this.leases.isHeld(task))
    ) {
      const causes = "its lease lapsed, it was given back, or its person has been idle for long";
      throw new Refusal(
        409,
        "claim-lost",
        `This worker no longer holds the run: ${causes}. Drop it, and claim a run again.`,
      );
    }
    this.leases.renew(task, waitSeconds);
    return { visit, task };
  }

  private find(runId: string, id = runId): Claimed {
    const found = this.visits.ofRun(runId);
    if (!found) throw noSuchRun(id);
    return found;
  }

  /** Changes who holds a run. */
  private async change(find: () => Claimed, fields: (task: StoredTask) => Partial<StoredTask>): Promise<Claimed> {
    const { after, task } = await this.visits.move(() => {
      const { visit, task: before } = find();
      const task = { ...before, ...fields(before) };
      return { before: visit, after: replaceTask(visit, task), task };
    });
    return { visit: after, task };
  }
}

function isAbandoned(trial: StoredTrial, { turn, activeAt }: Pick<QueuedRun, "turn" | "activeAt">): boolean {
  return turn === "person" && activeAt < idleBefore(trial);
}

function noSuchRun(id: string): Refusal {
  return new Refusal(404, "run-not-found", `There is no run ${quoted(id)} of a trial. Its person may have withdrawn.`);
}
