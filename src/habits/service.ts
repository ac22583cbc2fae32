import { TWIN_COUNT } from "../analysis/habits/twins.js";
import type { TwinProgress } from "../api/habits.js";
import { type RawBody, transferable } from "../input/raw-body.js";
import type { Work } from "../work/work.js";
import type { HabitsJob } from "./request.js";
import type { habitTasks } from "./tasks.js";
import type { Twins } from "./twins.js";

/** The habits of sessions that were recorded elsewhere. Nothing is stored. */
export class Habits {
  constructor(
    private readonly work: Work<typeof habitTasks>,
    private readonly twins: Twins,
  ) {}

  read(raw: RawBody, signal: AbortSignal): Promise<HabitsJob> {
    return this.work.run("readHabitsJob", transferable(raw), signal);
  }

  /** The summary as JSON; or, if the twins take more than `seconds`, how far they have come. */
  async summary(job: HabitsJob, signal: AbortSignal, seconds?: number): Promise<string | TwinProgress> {
    const twins = job.twins && (await this.twins.of(job.twins, signal, seconds));
    if (twins && twins.length < TWIN_COUNT) return { played: twins.length, total: TWIN_COUNT };
    return this.work.run("summarise", { job, twins }, signal);
  }
}
