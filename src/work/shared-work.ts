import type { Refusal } from "../api/refusal.js";
import { whileListening } from "./work.js";

interface Shared<Result> {
  subject: string;
  controller: AbortController;
  /** How many requests still wait for the result. */
  clients: number;
  /** Set while the work goes on with no client. */
  lingering?: NodeJS.Timeout;
  result: Promise<Result>;
  /** What its clients are told, once it has been stopped. */
  refusal?: Refusal;
}

/** Lets identical requests that overlap share one piece of work, which goes on while any of them waits for it. */
export class SharedWork<Result> {
  private readonly underWay = new Map<string, Shared<Result>>();

  /** `linger` is how long the work outlasts its last client, in ms, so that a retry after a timeout can join it. */
  constructor(private readonly linger = 0) {}

  /** Requests are identical if they have the same `subject` and `details`. */
  join(
    subject: string,
    signal: AbortSignal,
    start: (signal: AbortSignal) => Promise<Result>,
    details?: unknown,
  ): Promise<Result> {
    const key = JSON.stringify([subject, details]);
    const work = this.underWay.get(key) ?? this.begin(key, subject, start);
    clearTimeout(work.lingering);
    work.clients++;
    const leave = (): void => {
      if (--work.clients === 0) work.lingering = setTimeout(() => this.abort(key, work), this.linger).unref();
    };
    return whileListening(signal, leave, work.result);
  }

  /** Stops all work on a subject, and returns whether there was any. */
  stop(subject: string, refusal: Refusal): boolean {
    const stopped = [...this.underWay].filter(([, work]) => work.subject === subject);
    for (const [key, work] of stopped) {
      work.refusal = refusal;
      this.abort(key, work);
    }
    return stopped.length > 0;
  }

  private begin(key: string, subject: string, start: (signal: AbortSignal) => Promise<Result>): Shared<Result> {
    const controller = new AbortController();
    const result = start(controller.signal)
      .catch((error) => Promise.reject(work.refusal ?? error))
      .finally(() => this.forget(key, work));
    const work: Shared<Result> = { subject, controller, clients: 0, result };
    this.underWay.set(key, work);
    return work;
  }

  private abort(key: string, work: Shared<Result>): void {
    this.forget(key, work);
    work.controller.abort();
  }

  private forget(key: string, work: Shared<Result>): void {
    if (this.underWay.get(key) === work) this.underWay.delete(key);
  }
}
