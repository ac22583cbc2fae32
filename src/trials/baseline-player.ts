import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../api/refusal.js";
import { sqliteCode } from "../store/committer.js";
import type { Store } from "../store/store.js";
import type { StoredTask } from "../store/tasks.js";
import { dropped, type Work } from "../work/work.js";
import { methodOf } from "./definition.js";
import { withMethodsEnd, withQuery, withSolutions } from "./task.js";
import { type Visit, withTask } from "./visit.js";
import type { Visits } from "./visits.js";
import type { trialWork } from "./work.js";

/** How long a move waits before it is tried again on a busy server or a full disk, in ms. */
const RETRY = 1000;

/** Moves the runs of built-in methods whenever it is their turn. */
export class BaselinePlayer {
  private readonly playing = new Map<string, Promise<void>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof trialWork>,
    private readonly visits: Visits,
  ) {
    visits.onMethodsTurn = (visit, task) => this.start(visit, task);
  }

  /** Takes up the moves that a stopped server left unmade. */
  resume(): void {
    for (const { runId, turn } of this.store.tasks.underWay()) {
      const found = turn === "method" && this.visits.ofRun(runId);
      if (found) this.start(found.visit, found.task);
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.playing.values());
  }

  private start({ trial }: Visit, { method, runId }: StoredTask): void {
    if (!methodOf(trial.definition, method).baseline || this.playing.has(runId)) return;
    // Started later, so that it is listed before it can end.
    this.playing.set(
      runId,
      Promise.resolve(runId).then((id) => this.play(id)),
    );
  }

  private async play(runId: string): Promise<void> {
    const { signal } = this.closing;
    for (let found = this.toMove(runId); found; found = this.toMove(runId))
      await this.move(found.visit, found.task).catch(() => sleep(RETRY, undefined, { signal }).catch(() => {}));
    this.playing.delete(runId);
  }

  private toMove(runId: string): { visit: Visit; task: StoredTask } | undefined {
    const found = this.closing.signal.aborted ? undefined : this.visits.ofRun(runId);
    return found?.task.turn === "method" && !found.visit.isCutOff ? found : undefined;
  }

  /** Throws only what may pass. An error of the method's own fails the task, so that the person can go on. */
  private async move({ trial }: Visit, known: StoredTask): Promise<void> {
    const { definition } = trial;
    const apply = (step: (task: StoredTask) => StoredTask): Promise<unknown> =>
      this.visits.move(() => {
        const found = this.toMove(known.runId);
        if (!found) throw dropped();
        return { before: found.visit, after: withTask(found.visit, step(found.task)) };
      });
    try {
      const move = await this.work.run("baselineMove", { trial, task: known }, this.closing.signal);
      await apply((task) => {
        if ("query" in move) return withQuery(definition, task, move.query);
        if (move.details) this.store.tasks.insertDetails(task, task.iterations.length + 1, move.details);
        return withSolutions(definition, task, move.input).task;
      });
    } catch (error) {
      if (sqliteCode(error) || (error instanceof Refusal && error.status === 503)) throw error;
      await apply((task) => withMethodsEnd(definition, task, (error as Error).message));
    }
  }
}
