import { isSmall, quickTurn } from "./quick-turn.js";
import type { SessionWork } from "./tasks.js";
import type { Turn, TurnInput } from "./turn.js";

/** Of the turns that arrive together, this thread takes the first few, and hands the rest over in batches. */
const OWN_TURNS = 4;
const BATCH = 12;

export interface TakenTurn {
  turn: Turn;
  thread: "main" | "worker";
}

/** Decides where each turn is taken: at once if it is quick and the server is not crowded, and otherwise on a thread. */
export class Turns {
  private arrivals = 0;
  private waiting: { input: TurnInput; settle: (turn: Promise<Turn | undefined>) => void }[] = [];

  constructor(private readonly workers: SessionWork) {}

  async take(input: TurnInput): Promise<TakenTurn> {
    if (isSmall(input)) {
      const isOwn = this.countArrival() <= OWN_TURNS && this.workers.pending.quick === 0;
      const turn = isOwn ? quickTurn(input) : await this.inBatch(input);
      if (turn) return { turn, thread: isOwn ? "main" : "worker" };
    }
    return { turn: await this.workers.run("turn", input, "answers"), thread: "worker" };
  }

  private countArrival(): number {
    if (this.arrivals === 0) {
      setImmediate(() => {
        this.arrivals = 0;
        this.handOver();
      });
    }
    return ++this.arrivals;
  }

  private inBatch(input: TurnInput): Promise<Turn | undefined> {
    return new Promise((settle) => {
      if (this.waiting.push({ input, settle }) === BATCH) this.handOver();
    });
  }

  private handOver(): void {
    const batch = this.waiting;
    if (batch.length === 0) return;
    this.waiting = [];
    const turns = this.workers.run(
      "quickTurns",
      batch.map(({ input }) => input),
      "quick",
    );
    for (const [index, { settle }] of batch.entries()) settle(turns.then((all) => all[index]));
  }
}
