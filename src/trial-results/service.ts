import { TWIN_COUNT, type Twin } from "../analysis/habits/twins.js";
import { Refusal } from "../api/refusal.js";
import type { TrialTwins } from "../api/trial-summary.js";
import type { Twins } from "../habits/twins.js";
import { isTrialCsv } from "../reports/trial/csv.js";
import type { Tables } from "../store/store.js";
import type { Suites } from "../suites/service.js";
import { quoted } from "../text/words.js";
import { findTrial, statusOf } from "../trials/status.js";
import { NEVER_ABORTED, type Work } from "../work/work.js";
import type { TrialExport, TwinNeeds, trialResultTasks } from "./tasks.js";
import { suiteProgress, twinSuiteName } from "./twins.js";

/** How long a request waits for the baselines' twins, in seconds. Most take less than a file waits. */
const PATIENCE = { file: 6, page: 0.5, progress: 1 };

/** Turns a trial into its files, and has its twins played. */
export class TrialReports {
  constructor(
    private readonly tables: Tables,
    private readonly work: Work<typeof trialResultTasks>,
    private readonly twins: Twins,
    private readonly suites: Suites,
  ) {}

  /** The text of each file. Reading the result of a trial that has ended starts the twins of its baselines. */
  async render(request: TrialExport, signal: AbortSignal): Promise<string[]> {
    const { name, files } = request;
    const hasTwins = this.isOver(name) && !files.every(isTrialCsv);
    const patience = files.includes("page") ? PATIENCE.page : PATIENCE.file;
    const needs = hasTwins && (await this.work.run("twinNeeds", { name }, signal));
    // The verdict does not need the twins, so it must not fail with them. `playTwins` reports their errors.
    const played = needs && (await this.ofBaselines(needs, patience, signal).catch(() => undefined));
    const twins = played || new Map<string, Twin[]>();
    return this.work.run("render", { ...request, twins }, signal);
  }

  /** Starts the baselines' twins, and makes the suite in which the other methods play theirs. */
  async playTwins(name: string, signal: AbortSignal): Promise<TrialTwins> {
    if (!this.isOver(name)) {
      const detail = `The trial ${quoted(name)} is still open. Its twins are played once it is full or closed.`;
      throw new Refusal(409, "trial-open", detail);
    }
    const trial = findTrial(this.tables, name);
    const needs = await this.work.run("twinNeeds", { name }, signal);
    const suite = needs.methods.every(({ baseline }) => baseline) ? undefined : twinSuiteName(trial);
    // A suite that exists stays as it is, though the trial's people have changed since.
    if (suite && !this.tables.suites.byName(suite))
      await this.suites.createOrJoin(suite, await this.work.run("twinSuite", { ...needs, name }, signal), signal);
    const played = await this.ofBaselines(needs, PATIENCE.progress, signal);
    const methods = needs.methods.map(({ name: method, baseline }) =>
      baseline
        ? { method, baseline, played: played.get(method)?.length ?? 0, total: TWIN_COUNT }
        : suiteProgress(this.tables, trial, method),
    );
    return { done: methods.every((method) => method.played >= method.total), suite, methods };
  }

  /** It changes whenever more twins have been played. */
  get twinRevision(): number {
    return this.twins.revision;
  }

  private isOver(name: string): boolean {
    return statusOf(this.tables, findTrial(this.tables, name)) !== "open";
  }

  /** The twins that have been played within `seconds`. The rest are played on, though nobody waits for them. */
  private async ofBaselines(
    { methods, plan, longest, front }: TwinNeeds,
    seconds: number,
    signal: AbortSignal,
  ): Promise<Map<string, Twin[]>> {
    const playing = methods
      .filter(({ baseline }) => baseline)
      .map(async ({ name: method }): Promise<[string, Twin[]]> => {
        const order = { plan: { ...plan, iterations: longest }, front, method };
        // The call below meets the same error.
        this.twins.of(order, NEVER_ABORTED).catch(() => {});
        return [method, await this.twins.of(order, signal, seconds)];
      });
    return new Map(await Promise.all(playing));
  }
}
