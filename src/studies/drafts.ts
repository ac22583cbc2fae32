import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Tables } from "../store/store.js";
import type { StoredInstance, StudyDraft } from "../store/studies.js";
import type { Work } from "../work/work.js";
import { inParallel } from "../work/work.js";
import { instanceCountOf } from "./definition.js";
import type { InstanceRange } from "./instances.js";
import type { reviewFront } from "./known-front.js";
import type { Proposal } from "./request.js";
import type { instanceTasks } from "./tasks.js";

/** How many instances one task builds, so that others get a turn. A task with a front must first index it. */
const BATCH = { withFront: 1250, without: 50 };

/** How long a study or suite goes on being made after its last client has gone, in ms. */
export const LINGER_MS = 5000;

/** Computes what new studies hold: their instances, with the optima, and the warnings about their fronts. */
export class Drafts {
  constructor(
    private readonly tables: Tables,
    private readonly work: Work<typeof instanceTasks>,
  ) {}

  /** `explain` rewords a failure of the study with that index. */
  async of(
    proposals: Proposal[],
    signal: AbortSignal,
    explain = (error: unknown, _index: number): unknown => error,
  ): Promise<StudyDraft[]> {
    const jobs: { index: number; run(): Promise<void> }[] = [];
    const drafts = proposals.map((proposal, index) => {
      const { definition, warnings } = proposal;
      const front = this.frontOf(proposal, proposals, (error) => explain(error, index));
      const draft: StudyDraft = { definition, front, warnings: [], instances: [] };
      const review = async (): Promise<void> => {
        if (front)
          draft.warnings = distinctNotices([...warnings, ...(await this.review({ definition, front }, signal))]);
      };
      const range = { definition, front, from: 0, to: instanceCountOf(definition.instances) };
      const batches = this.batches(range, draft.instances, signal);
      jobs.push(...[review, ...batches].map((run) => ({ index, run })));
      return draft;
    });
    await inParallel(jobs, this.work.threads, ({ index, run }) =>
      run().catch((error) => Promise.reject(explain(error, index))),
    );
    return drafts;
  }

  async instances(range: InstanceRange, signal: AbortSignal): Promise<StoredInstance[]> {
    const instances: StoredInstance[] = [];
    await inParallel(this.batches(range, instances, signal), this.work.threads, (run) => run());
    return instances;
  }

  review(study: Parameters<typeof reviewFront>[0], signal: AbortSignal): Promise<Notice[]> {
    return this.work.run("reviewFront", study, signal);
  }

  /** Each builds some of a range's instances, and puts them at their indices in `instances`. */
  private batches(range: InstanceRange, instances: StoredInstance[], signal: AbortSignal): (() => Promise<void>)[] {
    const size = range.front ? BATCH.withFront : BATCH.without;
    return Array.from({ length: Math.ceil((range.to - range.from) / size) }, (_, batch) => async () => {
      const from = range.from + batch * size;
      const built = await this.work.run("instances", { ...range, from, to: Math.min(from + size, range.to) }, signal);
      for (const instance of built) instances[instance.instance - 1 - range.from] = instance;
    });
  }

  /** A front that is named by its digest comes with another of the studies, or is stored already. */
  private frontOf(proposal: Proposal, all: Proposal[], explain: (error: unknown) => unknown): Float64Array | undefined {
    const { paretoFrontDigest, ideal } = proposal.definition;
    if (paretoFrontDigest === undefined) return undefined;
    const front =
      all.find(({ definition, front }) => front && definition.paretoFrontDigest === paretoFrontDigest)?.front ??
      this.tables.studies.front({ shared: proposal.definition });
    if (front && front.length % ideal.length === 0) return front;
    const detail = `This server has no front of ${ideal.length} objectives with that paretoFrontDigest. Send the paretoFront itself.`;
    throw explain(invalid("/paretoFrontDigest", detail, "front-not-found"));
  }
}

export function distinctNotices(notices: Notice[]): Notice[] {
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}
