import { computeShares, findSession } from "../sessions/views.js";
import type { Store, Tables } from "../store/store.js";
import type { StoredVolume, VolumeScope } from "../store/volumes.js";
import type { StudyWork } from "./tasks.js";

/** A thread hands in what it has after this many ms, so that other requests get a turn and a stop loses little. */
const SLICE = 1000;

export interface VolumeOrder {
  scope: VolumeScope;
  hand: number;
  hands: number;
}

/** Computes some of the volumes that are missing; `isDone` when none of this hand's is left. Runs on a worker thread. */
export function computeSomeVolumes(
  tables: Tables,
  { scope, hand, hands }: VolumeOrder,
): { volumes: StoredVolume[]; isDone: boolean } {
  const deadline = performance.now() + SLICE;
  const missing = new Map<string, number[]>();
  for (const { id, iteration } of tables.volumes.missing(scope, hand, hands)) {
    if (!missing.has(id)) missing.set(id, []);
    missing.get(id)?.push(iteration);
  }
  const volumes: StoredVolume[] = [];
  for (const [id, iterations] of missing) {
    const session = findSession(tables, id);
    for (const [iteration, share] of computeShares(
      tables,
      session,
      iterations.sort((a, b) => a - b),
    )) {
      volumes.push({ session: session.key, iteration, ...share });
      if (performance.now() > deadline || volumes.length >= 5000) return { volumes, isDone: false };
    }
  }
  return { volumes, isDone: true };
}

/** Has volumes computed when they are first needed, and keeps them. */
export class Volumes {
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly workers: StudyWork,
  ) {}

  /** Requests for the same scope share the work. */
  async ensure(scope: VolumeScope): Promise<void> {
    const name = JSON.stringify(scope);
    const hands = "session" in scope ? 1 : this.workers.threads;
    const work =
      this.underWay.get(name) ??
      Promise.all(Array.from({ length: hands }, (_, hand) => this.work({ scope, hand, hands }))).finally(() =>
        this.underWay.delete(name),
      );
    this.underWay.set(name, work);
    await work;
  }

  private async work(order: VolumeOrder): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const slice = await this.workers.run("volumes", { file: this.store.file, ...order });
      isDone = slice.isDone;
      if (slice.volumes.length === 0) return;
      try {
        await this.store.write(() => {
          for (const volume of slice.volumes) this.store.volumes.insert(volume);
        });
      } catch {
        // Results must stay readable on a full or locked disk: readers compute whatever they do not find.
        return;
      }
    }
  }
}
