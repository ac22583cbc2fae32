import type { RegionShare } from "../adm/volume/volume.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { SharedWork } from "../work/shared-work.js";
import type { Work } from "../work/work.js";
import { type FigureRequest, figureRequests, type figureTasks, type Slice } from "./figures.js";
import type { ResultOptions } from "./results.js";

/** Has the slow figures computed on the threads when they are first needed, and keeps them. */
export class SlowFigures {
  private readonly shared = new SharedWork<Slice & { isKept: boolean }>();

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof figureTasks>,
  ) {}

  /** All that `loadResults` will need with these options. */
  async ensure(study: StoredStudy, options: ResultOptions, signal: AbortSignal): Promise<void> {
    const { store } = this;
    const shards = this.work.threads;
    for (const request of figureRequests(store, study, options, options.given?.horizon ?? study.shared.horizon)) {
      const computeShard = async (shard: number): Promise<void> => {
        while (store.studies.isLive(study.key)) {
          const { isDone, isKept } = await this.slice(request, shard, shards, signal);
          // Results stay readable on a full or locked disk, since a reader computes what it does not find.
          if (isDone || !isKept) return;
        }
      };
      await Promise.all(Array.from({ length: shards }, (_, shard) => computeShard(shard)));
    }
  }

  /** A session's volumes by iteration, with all from `from` to `last` among them, whether or not they can be kept. */
  async volumes(session: number, from: number, last: number, signal: AbortSignal): Promise<Map<number, RegionShare>> {
    const shares = this.store.figures.volumesOf(session);
    for (let first = from; first <= last; first++) {
      if (shares.has(first)) continue;
      const scope = { kind: "volume", runs: "all", session, first, last } as const;
      const { figures } = await this.slice({ scope }, 0, 1, signal);
      for (const { iteration, json } of figures) shares.set(iteration, JSON.parse(json));
      // Another request has kept it meanwhile, or the session has gone.
      if (!shares.has(first))
        for (const [iteration, share] of this.store.figures.volumesOf(session)) shares.set(iteration, share);
      if (!shares.has(first)) break;
    }
    return shares;
  }

  private slice(
    request: FigureRequest,
    shard: number,
    shards: number,
    signal: AbortSignal,
  ): Promise<Slice & { isKept: boolean }> {
    const { store } = this;
    return this.shared.join(JSON.stringify([request.scope, shard]), signal, async (signal) => {
      const slice = await this.work.run("computeMissing", { ...request, shard, shards }, signal);
      const keep = (): boolean => {
        for (const figure of slice.figures) store.figures.insert(request.scope, figure);
        return true;
      };
      return { ...slice, isKept: slice.figures.length === 0 || (await store.write(keep).catch(() => false)) };
    });
  }
}
