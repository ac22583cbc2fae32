import type { BenchmarkList } from "../api/benchmarks.js";
import { checkNewName } from "../api/names.js";
import { Refusal } from "../api/refusal.js";
import type { RawBody } from "../input/raw-body.js";
import { transferable } from "../input/raw-body.js";
import type { PackedBenchmark } from "../store/benchmarks.js";
import type { Page } from "../store/statements.js";
import type { Store } from "../store/store.js";
import { LINGER_MS } from "../studies/drafts.js";
import { deletedMeanwhile } from "../studies/service.js";
import { quoted } from "../text/words.js";
import { SharedWork } from "../work/shared-work.js";
import type { Work } from "../work/work.js";
import { dropped, inParallel } from "../work/work.js";
import { checkNewContest, closeContest } from "./contests.js";
import type { BenchmarkDefinition, Instance } from "./definition.js";
import { headingOf } from "./definition.js";
import type { Entrant } from "./entrants.js";
import { findBenchmark, standardNamesIn } from "./stored.js";
import type { benchmarkTasks, PackedPlan, peopleTasks } from "./tasks.js";

/** How many people one task draws, so that others get a turn. */
const BATCH = 30;

/** Makes, grows, closes and deletes benchmarks. Every step can be repeated, so workers need no coordinator. */
export class Benchmarks {
  private readonly making = new SharedWork<void>(LINGER_MS);

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof benchmarkTasks>,
    private readonly drawing: Work<typeof peopleTasks>,
  ) {}

  /** Returns whether it is new. Only a server that `hasKey` can keep a contest's people hidden. */
  async createOrJoin(name: string, raw: RawBody, signal: AbortSignal, hasKey = false): Promise<boolean> {
    const { benchmarks } = this.store;
    checkNotStandard(this.store, name, "Give yours another name.");
    if (benchmarks.keyOf(name) === undefined) checkNewName(name, "/name");
    const plan = await this.work.run("readPlan", transferable(raw), signal);
    if (plan.contest && benchmarks.keyOf(name) === undefined) checkNewContest(this.store, plan.contest, hasKey);
    let isNew = false;
    const create = async (signal: AbortSignal): Promise<void> => {
      const benchmark = await this.draw(name, plan, signal);
      await this.store.write(() => {
        if (signal.aborted) throw dropped();
        isNew = benchmarks.keyOf(name) === undefined;
        if (isNew) benchmarks.insert(benchmark);
      });
    };
    if (benchmarks.keyOf(name) === undefined) await this.making.join(name, signal, create, plan.digest);
    if (benchmarks.column(name, "plan_digest") === plan.digest) return isNew;
    await this.checkWasEarlierPlan(name, plan, signal);
    return false;
  }

  /** Adds people until there are as many as the body asks for. The runs that were there keep their numbers and people. */
  async grow(name: string, raw: RawBody, signal: AbortSignal): Promise<void> {
    const { store } = this;
    checkNotStandard(store, name, "Make one like it.");
    const instanceCount = await this.work.run("readGrowth", transferable(raw), signal);
    const grow = async (signal: AbortSignal): Promise<void> => {
      // Another growth may come in between, and then this one starts again from that.
      for (;;) {
        const [before, version] = [findBenchmark(store, name), store.benchmarks.versionOf(name)];
        if (instanceCount === before.instanceCount || before.earlierCounts?.includes(instanceCount)) return;
        checkGrowth(before, instanceCount);
        const plan = await this.work.run("grownPlan", { name, instanceCount }, signal);
        const grown = await this.draw(name, plan, signal, before);
        await store.write(() => {
          if (signal.aborted) throw dropped();
          if (store.benchmarks.versionOf(name) === version) store.benchmarks.markGrown(grown);
        });
      }
    };
    await this.making.join(name, signal, grow, instanceCount);
  }

  list({ limit, offset }: Page): BenchmarkList {
    const names = standardNamesIn(this.store);
    const standards = names.slice(offset, offset + limit).map((name) => headingOf(findBenchmark(this.store, name)));
    const page = { limit: limit - standards.length, offset: Math.max(0, offset - names.length) };
    const { headings, total } = this.store.benchmarks.headings(page);
    return { benchmarks: [...standards, ...headings], total: names.length + total };
  }

  /** The benchmark as JSON, or as much of it as an entrant may see. */
  view(name: string, signal: AbortSignal, entrant?: Entrant): Promise<string> {
    return this.work.run("benchmark", { name, entrant: entrant?.entry }, signal);
  }

  /** The instances as JSON. */
  instances(name: string, signal: AbortSignal): Promise<string> {
    return this.work.run("instances", name, signal);
  }

  /** Also stops the benchmark from being made. */
  async delete(name: string): Promise<void> {
    const { store } = this;
    checkNotStandard(store, name, "Delete its entries one by one.");
    if (this.making.stop(name, deletedMeanwhile("benchmark", name)) && store.benchmarks.keyOf(name) === undefined)
      return;
    await store.write(() => {
      findBenchmark(store, name);
      for (const { key } of store.entries.of(name)) store.trash.discardStudy(key);
      store.benchmarks.delete(name);
    });
    await store.emptyTrash();
  }

  close(name: string): Promise<void> {
    return this.store.write(() => closeContest(this.store, name));
  }

  /** A worker whose request made the benchmark still joins after it has grown. Any other plan is refused. */
  private async checkWasEarlierPlan(name: string, plan: PackedPlan, signal: AbortSignal): Promise<void> {
    const { instanceCount, earlierCounts, contest } = findBenchmark(this.store, name);
    const planDigest = this.store.benchmarks.column(name, "plan_digest");
    const isAlike = planDigest === (await this.drawing.run("digestWith", { plan, instanceCount }, signal));
    if (isAlike && earlierCounts?.includes(plan.instanceCount)) return;
    if (isAlike && !contest && plan.instanceCount > instanceCount) {
      const advice = `To add people and keep what has been played, PATCH it with {"instanceCount": ${plan.instanceCount}}, or use --grow.`;
      throw conflict(name, `exists with an instanceCount of ${instanceCount}. ${advice}`);
    }
    const advice = "Send the same request to join it, choose another name, or delete it.";
    throw conflict(name, `exists with other rules, problems, seed, instanceCount, secret or practice. ${advice}`);
  }

  private async draw(
    name: string,
    plan: PackedPlan,
    signal: AbortSignal,
    before?: BenchmarkDefinition,
  ): Promise<PackedBenchmark> {
    const { drawing } = this;
    const slices = Array.from({ length: Math.ceil(plan.runCount / BATCH) }, (): Instance[] => []);
    await inParallel([...slices.keys()], drawing.threads, async (slice) => {
      const range = { from: slice * BATCH, to: Math.min((slice + 1) * BATCH, plan.runCount) };
      slices[slice] = await drawing.run("drawPeople", { plan, ...range }, signal);
    });
    return drawing.run("assemble", { name, plan, people: slices.flat(), before }, signal);
  }
}

function conflict(name: string, complaint: string): Refusal {
  return new Refusal(409, "benchmark-conflict", `The benchmark ${quoted(name)} ${complaint}`);
}

function checkGrowth({ name, contest, instanceCount }: BenchmarkDefinition, wanted: number): void {
  if (contest) throw conflict(name, "is a contest, whose size is fixed. Make another.");
  if (wanted < instanceCount)
    throw conflict(name, `has an instanceCount of ${instanceCount} already, and nobody can be taken away.`);
}

function checkNotStandard(store: Store, name: string, advice: string): void {
  if (standardNamesIn(store).includes(name))
    throw new Refusal(
      409,
      "benchmark-conflict",
      `${quoted(name)} is a standard benchmark, and cannot be changed. ${advice}`,
    );
}
