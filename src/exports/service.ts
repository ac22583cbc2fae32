import type { Subject } from "../api/archive.js";
import type { Wanted, Work } from "../api/work.js";
import type { Tables } from "../store/store.js";
import type { ResultOptions } from "../studies/results.js";
import type { SlowFigures } from "../studies/slow-figures.js";
import { studiesIn } from "./subject.js";
import type { ExportRequest, reportTasks } from "./tasks.js";
import { needsOf } from "./tasks.js";

/** Turns a study, a suite or a benchmark into its files. */
export class Exports {
  constructor(
    private readonly tables: Tables,
    private readonly work: Work<typeof reportTasks>,
    private readonly slowFigures: SlowFigures,
  ) {}

  /** The text of each file. */
  async render(request: ExportRequest, wanted: Wanted): Promise<string[]> {
    if (request.kind !== "benchmark") await this.prepare(request, needsOf(request), wanted);
    return this.work.run("render", request, wanted);
  }

  /** Has the slow figures computed and kept, on all threads. */
  async prepare(subject: Subject, needs: ResultOptions, wanted: Wanted): Promise<void> {
    for (const study of studiesIn(this.tables, subject)) await this.slowFigures.ensure(study, needs, wanted);
  }
}
