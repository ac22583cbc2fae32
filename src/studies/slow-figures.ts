import { SharedWork } from "../api/shared-work.js";
import type { Wanted, Work } from "../api/work.js";
import type { Store } from "../store/store.js";
import type { BacklogOrder, figureTasks } from "./backlog.js";
import type { ResultOptions } from "./results.js";
import { findStudy } from "./views.js";

/** Has volumes, PHI and the R-metric computed when they are first needed, and keeps them. */
export class SlowFigures {
  private readonly shared = new SharedWork<unknown>();

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof figureTasks>,
  ) {}

  /** All that `loadResults` will need with these options. */
  async ensure(name: string, { volumes, closeness, given }: ResultOptions, wanted: Wanted): Promise<void> {
    const study = findStudy(this.store, name);
    const horizon = given?.horizon ?? study.shared.horizon;
    if (volumes !== "none")
      await this.workOff({ volumes: { study: study.key, ...(volumes === "horizon" && { horizon }) } }, wanted);
    if (closeness) await this.workOff({ closeness: study, horizon }, wanted);
  }

  private workOff(scope: BacklogOrder["scope"], wanted: Wanted): Promise<unknown> {
    const shards = this.work.threads;
    return this.shared.join(JSON.stringify(scope), wanted, (isWanted) =>
      Promise.all(Array.from({ length: shards }, (_, shard) => this.workOffShard({ scope, shard, shards }, isWanted))),
    );
  }

  private async workOffShard(order: BacklogOrder, wanted: Wanted): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const slice = await this.work.run("computeMissing", order, wanted);
      isDone = slice.isDone;
      if (slice.volumes.length + slice.closeness.length === 0) return;
      try {
        await this.store.write(() => {
          for (const volume of slice.volumes) this.store.volumes.insert(volume);
          for (const closeness of slice.closeness) this.store.closeness.insert(closeness);
        });
      } catch {
        // Results must stay readable on a full or locked disk: readers compute whatever they do not find.
        return;
      }
    }
  }
}
