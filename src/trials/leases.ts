import type { StoredTask } from "../store/tasks.js";
import { queueTopic } from "./changes.js";

export const DEFAULT_LEASE = 60;

/** A worker that has asked for or held a run this recently, in ms, counts as present. */
const PRESENT = 60_000;

type Leased = Pick<StoredTask, "trial" | "method" | "runId" | "leaseSeconds">;

/**
 * When each claim lapses. That is not stored, so renewing costs no write. After a restart, every claim has its whole lease
 * again, and a worker that outlived the server carries on.
 */
export class Leases {
  private readonly started = Date.now();
  /** By run, in ms since 1970. */
  private readonly expiry = new Map<string, number>();
  /** By queue. */
  private readonly lastSeen = new Map<string, number>();

  isHeld({ runId, leaseSeconds }: Leased): boolean {
    return leaseSeconds !== null && Date.now() < (this.expiry.get(runId) ?? this.started + 1000 * leaseSeconds);
  }

  /** `extraSeconds` covers a request that is about to wait. */
  renew(run: Leased, extraSeconds = 0): void {
    this.expiry.set(run.runId, Date.now() + 1000 * ((run.leaseSeconds ?? 0) + extraSeconds));
    this.noteWorker(run);
  }

  end({ runId }: Leased): void {
    this.expiry.set(runId, 0);
  }

  noteWorker(queue: Pick<Leased, "trial" | "method">): void {
    this.lastSeen.set(queueTopic(queue), Date.now());
  }

  hasWorker(queue: Pick<Leased, "trial" | "method">): boolean {
    return Date.now() - (this.lastSeen.get(queueTopic(queue)) ?? 0) < PRESENT;
  }
}
