import { EventEmitter } from "node:events";
import { whileListening } from "../work/work.js";

/** Lets a request wait for something to change, at no cost while nothing does. */
export class Changes {
  private readonly events = new EventEmitter().setMaxListeners(0);
  private isClosed = false;

  announce(topic: string): void {
    this.events.emit(topic);
  }

  /**
   * Reads until `isReady`, the time is up, or the client has gone, and gives the last reading. It reads again whenever the
   * topic is announced, and after `pause` seconds at the latest.
   */
  async until<Reading>(
    {
      topic,
      seconds,
      signal,
      pause = seconds,
    }: { topic: string; seconds: number; signal: AbortSignal; pause?: number },
    read: () => Reading,
    isReady: (reading: Reading) => boolean,
  ): Promise<Reading> {
    const deadline = performance.now() + 1000 * seconds;
    for (;;) {
      const reading = read();
      const left = deadline - performance.now();
      if (isReady(reading) || left <= 0 || signal.aborted || this.isClosed) return reading;
      await this.next(topic, Math.min(left, 1000 * pause), signal);
    }
  }

  /** Ends every wait, so that the server can stop at once. */
  close(): void {
    this.isClosed = true;
    for (const topic of this.events.eventNames()) this.events.emit(topic);
  }

  private next(topic: string, milliseconds: number, signal: AbortSignal): Promise<void> {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const timer = setTimeout(wake, Math.ceil(milliseconds));
    this.events.once(topic, wake);
    return whileListening(signal, wake, woken).finally(() => {
      clearTimeout(timer);
      this.events.off(topic, wake);
    });
  }
}

export function visitTopic(participant: number): string {
  return `visit ${participant}`;
}

export function queueTopic({ trial, method }: { trial: number; method: string }): string {
  return `queue ${trial} ${method}`;
}
