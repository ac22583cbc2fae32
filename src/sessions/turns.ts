import { Refusal } from "../api/refusal.js";
import type { Workers } from "../work/workers.js";
import { type Turn, type TurnInput, takeTurn } from "./turn.js";

/** Of the turns that arrive together, this thread takes the first few, and hands the rest over in batches. */
const OWN_TURNS = 4;
const BATCH = 12;

export interface TakenTurn {
  turn: Turn;
  thread: "main" | "worker";
}

function isSmall({ settings, solutions, pool }: TurnInput): boolean {
  const k = settings.ideal.length;
  const rows = solutions.length / k;
  const size = pool.length / (2 * k) + rows;
  const hasBudget = settings.decisionMaker.kind === "potential-region";
  return size * (rows + 20 * k) <= 1_000_000 && (hasBudget || size <= 300);
}

/**
 * A small turn, if it takes no more than a few milliseconds. One that is cut short is thrown away and taken again with
 * the full budget, so the answer does not depend on the thread. So is one that is refused, which then says why.
 */
export function quickTurn(input: TurnInput): Turn | undefined {
  try {
    const turn = takeTurn(input, input.settings.ideal.length <= 4 ? 2_000_000 : 500_000);
    return turn.standing.preference?.truncated ? undefined : turn;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Decides where each turn is taken: at once if it is quick and the server is not crowded, and otherwise on a thread. */
export class Turns {
  private arrivals = 0;
  private waiting: { input: TurnInput; settle: (turn: Promise<Turn | undefined>) => void }[] = [];

  constructor(private readonly workers: Workers) {}

  async take(input: TurnInput): Promise<TakenTurn> {
    if (isSmall(input)) {
      const isOwn = this.countArrival() <= OWN_TURNS && this.workers.pending.quick === 0;
      const turn = isOwn ? quickTurn(input) : await this.inBatch(input);
      if (turn) return { turn, thread: isOwn ? "main" : "worker" };
    }
    return { turn: await this.workers.run("turn", input), thread: "worker" };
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
    );
    for (const [index, { settle }] of batch.entries()) settle(turns.then((all) => all[index]));
  }
}
