import type { RegionShare } from "../adm/volume/volume.js";
import type { FigureScope } from "../store/figures.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { SharedWork } from "../work/shared-work.js";
import type { Work } from "../work/work.js";
import { type FigureRequest, figureRequests, type figureTasks, type Shard, type Slice } from "./figures.js";
import type { ResultOptions } from "./results.js";

/** Some figures, and the task that computes a slice of those that are missing. */
interface FigureJob {
  scope: FigureScope;
  compute(shard: Shard, signal: AbortSignal): Promise<Slice>;
}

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
    for (const request of figureRequests(store, study, options, options.given?.horizon ?? study.shared.horizon))
      await this.keepAll(this.jobFor(request), () => store.studies.isLive(study.key), signal);
  }

  /** Has all the missing figures of a job computed and kept, for as long as what they belong to `exists`. */
  async keepAll(job: FigureJob, exists: () => boolean, signal: AbortSignal): Promise<void> {
    const shards = this.work.threads;
    const computeShard = async (shard: number): Promise<void> => {
      while (exists()) {
        const { isDone, isKept } = await this.slice(job, { shard, shards }, signal);
        // Results stay readable on a full or locked disk, since a reader computes what it does not find.
        if (isDone || !isKept) return;
      }
    };
    await Promise.all(Array.from({ length: shards }, (_, shard) => computeShard(shard)));
  }

  /** A session's volumes by iteration, with all from `from` to `last` among them, whether or not they can be kept. */
  async volumes(session: number, from: number, last: number, signal: AbortSignal): Promise<Map<number, RegionShare>> {
    const shares = this.store.figures.volumesOf(session);
    for (let first = from; first <= last; first++) {
      if (shares.has(first)) continue;
      const scope = { kind: "volume", runs: "all", session, first, last } as const;
      const { figures } = await this.slice(this.jobFor({ scope }), { shard: 0, shards: 1 }, signal);
      for (const { iteration, json } of figures) shares.set(iteration, JSON.parse(json));
      // Another request has kept it meanwhile, or the session has gone.
      if (!shares.has(first))
        for (const [iteration, share] of this.store.figures.volumesOf(session)) shares.set(iteration, share);
      if (!shares.has(first)) break;
    }
    return shares;
  }

  private jobFor(request: FigureRequest): FigureJob {
    const compute: FigureJob["compute"] = (shard, signal) =>
      this.work.run("computeMissing", { ...request, ...shard }, signal);
    return { scope: request.scope, compute };
  }

  private slice(
    { scope, compute }: FigureJob,
    shard: Shard,
    signal: AbortSignal,
  ): Promise<Slice & { isKept: boolean }> {
    const { store } = this;
    return this.shared.join(JSON.stringify([scope, shard.shard]), signal, async (signal) => {
      const slice = await compute(shard, signal);
      const keep = (): boolean => {
        for (const figure of slice.figures) store.figures.insert(scope, figure);
        return true;
      };
      return { ...slice, isKept: slice.figures.length === 0 || (await store.write(keep).catch(() => false)) };
    });
  }
}
