import { sha256 } from "../sha256.js";
import { writeErasably } from "../store/erasure.js";
import type { Store } from "../store/store.js";
import type { StoredTask } from "../store/tasks.js";
import { Changes, queueTopic, visitTopic } from "./changes.js";
import { loadVisit, saveVisit, type Visit } from "./visit.js";

/** The one way in which a visit moves: load it, take a step, store it, and wake whoever waits for that. */
export class Visits {
  readonly changes = new Changes();
  /** Told of each task that has just become its method's to move. */
  onMethodsTurn: (visit: Visit, task: StoredTask) => void = () => {};

  constructor(private readonly store: Store) {}

  ofToken(token: string): Visit | undefined {
    const participant = this.store.participants.byToken(sha256(token));
    return participant && loadVisit(this.store, participant);
  }

  /** The visit that has a run, and that run's task. */
  ofRun(runId: string): { visit: Visit; task: StoredTask } | undefined {
    const key = this.store.tasks.participantOfRun(runId);
    const participant = key === undefined ? undefined : this.store.participants.byKey(key);
    const visit = participant && loadVisit(this.store, participant);
    const task = visit?.tasks.find((candidate) => candidate.runId === runId);
    return visit && task && { visit, task };
  }

  /**
   * `step` runs inside the write, so that no other request can come between its reading and its result. It gives the visit
   * as it was loaded, unless it is new, and as it is to be stored.
   */
  async move<Step extends { before?: Visit; after: Visit }>(step: () => Step): Promise<Step> {
    const moved = await writeErasably(this.store, () => {
      const result = step();
      saveVisit(this.store, result.after, result.before);
      return result;
    });
    this.announce(moved.after, moved.before);
    return moved;
  }

  private announce(visit: Visit, before?: Visit): void {
    if (visit === before) return;
    this.changes.announce(visitTopic(visit.participant.key));
    for (const task of visit.tasks) {
      if (!task.turn || before?.tasks.includes(task)) continue;
      this.changes.announce(queueTopic(task));
      if (task.turn === "method") this.onMethodsTurn(visit, task);
    }
  }
}
