import type { Subject } from "../api/archive.js";
import { hasHeadroom, projectionScope } from "../benchmarks/headroom.js";
import { findBenchmark } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";
import type { Shard } from "../studies/figures.js";
import type { ResultOptions } from "../studies/results.js";
import type { SlowFigures } from "../studies/slow-figures.js";
import type { Work } from "../work/work.js";
import type { frontTasks } from "./found-fronts.js";
import { studiesIn } from "./subject.js";
import type { ExportRequest, reportTasks } from "./tasks.js";
import { needsOf } from "./tasks.js";

/** Turns a study, a suite or a benchmark into its files. */
export class Exports {
  constructor(
    private readonly tables: Tables,
    private readonly work: Work<typeof reportTasks>,
    private readonly fronts: Work<typeof frontTasks>,
    private readonly slowFigures: SlowFigures,
  ) {}

  /** The text of each file. */
  async render(request: ExportRequest, signal: AbortSignal): Promise<string[]> {
    if (request.kind === "benchmark") await this.prepareHeadroom(request.name, undefined, signal);
    else await this.prepare(request, needsOf(request), signal);
    return this.work.run("render", request, signal);
  }

  /** The nondominated set of all that the methods have sent, as JSON. */
  foundFronts(subject: Subject, signal: AbortSignal): Promise<string> {
    return this.fronts.run("foundFronts", subject, signal);
  }

  /** Has the slow figures computed and kept, on all threads. */
  async prepare(subject: Subject, needs: ResultOptions, signal: AbortSignal): Promise<void> {
    for (const study of studiesIn(this.tables, subject)) await this.slowFigures.ensure(study, needs, signal);
  }

  /** The same for the headroom of one of a benchmark's entries, or of all. */
  async prepareHeadroom(benchmark: string, name: string | undefined, signal: AbortSignal): Promise<void> {
    const { tables, work } = this;
    if (!hasHeadroom(findBenchmark(tables, benchmark))) return;
    for (const entry of tables.entries.of(benchmark).filter((other) => other.name === (name ?? other.name))) {
      const compute = (shard: Shard, signal: AbortSignal) => work.run("projectMissing", { entry, ...shard }, signal);
      const exists = (): boolean => tables.entries.byKey(entry.key) !== undefined;
      await this.slowFigures.keepAll({ scope: projectionScope(entry), compute }, exists, signal);
    }
  }
}
