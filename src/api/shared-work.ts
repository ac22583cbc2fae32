import type { Refusal } from "./refusal.js";
import type { Wanted } from "./work.js";

interface Shared<Result> {
  subject: string;
  clients: Wanted[];
  result: Promise<Result>;
  /** What its clients are told, once it has been stopped. */
  refusal?: Refusal;
}

/** Lets identical requests that overlap share one piece of work, which goes on while any of them wants it. */
export class SharedWork<Result> {
  private readonly underWay = new Map<string, Shared<Result>>();

  /** `linger` is how long the work outlasts its last client, in ms, so that a retry after a timeout can join it. */
  constructor(private readonly linger = 0) {}

  /** Requests are identical if they have the same `subject` and `details`. */
  join(
    subject: string,
    wanted: Wanted,
    start: (wanted: Wanted) => Promise<Result>,
    details?: unknown,
  ): Promise<Result> {
    const key = JSON.stringify([subject, details]);
    const known = this.underWay.get(key);
    known?.clients.push(wanted);
    if (known) return known.result;
    const work = { subject, clients: [wanted] } as Shared<Result>;
    let lastWanted = performance.now();
    const isWanted = (): boolean => {
      const isAwaited = work.clients.some((isWaiting) => isWaiting());
      if (isAwaited) lastWanted = performance.now();
      return !work.refusal && (isAwaited || performance.now() - lastWanted < this.linger);
    };
    work.result = start(isWanted)
      .catch((error) => Promise.reject(work.refusal ?? error))
      .finally(() => this.underWay.get(key) === work && this.underWay.delete(key));
    this.underWay.set(key, work);
    return work.result;
  }

  /** Stops all work on a subject, and returns whether there was any. */
  stop(subject: string, refusal: Refusal): boolean {
    const stopped = [...this.underWay].filter(([, work]) => work.subject === subject);
    for (const [key, work] of stopped) {
      work.refusal = refusal;
      this.underWay.delete(key);
    }
    return stopped.length > 0;
  }
}

/** How often the threads ask whether their tasks are wanted, in ms. */
export const POLL = 50;
