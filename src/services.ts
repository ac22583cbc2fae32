import { sweepScratch } from "./archive/scratch.js";
import { Archives } from "./archive/service.js";
import { Baselines } from "./baselines/service.js";
import { Entries } from "./benchmarks/entry-service.js";
import { Benchmarks } from "./benchmarks/service.js";
import { Exports } from "./exports/service.js";
import { Habits } from "./habits/service.js";
import { Twins } from "./habits/twins.js";
import { History } from "./history/service.js";
import { Pages } from "./pages/service.js";
import { BenchmarkRuns } from "./sessions/benchmark-runs.js";
import type { IterationObserver } from "./sessions/service.js";
import { Sessions } from "./sessions/service.js";
import { Solver } from "./solver/service.js";
import type { Store } from "./store/store.js";
import { Drafts } from "./studies/drafts.js";
import { Studies } from "./studies/service.js";
import { SlowFigures } from "./studies/slow-figures.js";
import { Suites } from "./suites/service.js";
import type { WorkerOptions } from "./threads/workers.js";
import { Workers } from "./threads/workers.js";
import { TrialReports } from "./trial-results/service.js";
import { Trials } from "./trials/service.js";

/** Everything that can be done with a database. The routes call these, and so do the commands. */
export class Services {
  readonly workers: Workers;
  readonly sessions: Sessions;
  readonly history: History;
  readonly studies: Studies;
  readonly suites: Suites;
  readonly benchmarks: Benchmarks;
  readonly entries: Entries;
  readonly runs: BenchmarkRuns;
  readonly baselines: Baselines;
  readonly trials: Trials;
  readonly solver: Solver;
  readonly pages: Pages;
  readonly habits: Habits;
  readonly trialResults: TrialReports;
  readonly exports: Exports;
  readonly archives: Archives;
  /** Told of each accepted iteration. */
  observe: IterationObserver = () => {};

  constructor(
    readonly store: Store,
    options: WorkerOptions = {},
  ) {
    const workers = new Workers(store, options);
    const drafts = new Drafts(store, workers.for("instances"));
    const slowFigures = new SlowFigures(store, workers.for("figures"));
    const observe: IterationObserver = (iteration) => this.observe(iteration);
    this.workers = workers;
    this.sessions = new Sessions(store, workers.for("answers"), observe);
    this.history = new History(store, workers.for("reads"), slowFigures);
    this.studies = new Studies(store, workers.for("studies"), drafts);
    this.suites = new Suites(store, workers.for("suites"), this.studies, drafts);
    this.benchmarks = new Benchmarks(store, workers.for("benchmarks"), workers.for("people"));
    this.entries = new Entries(store, workers.for("benchmarks"));
    this.runs = new BenchmarkRuns(store, this.sessions);
    this.baselines = new Baselines(store, workers.for("baselines"), workers.for("sources"), this.entries, observe);
    this.exports = new Exports(store, workers.for("reports"), workers.for("fronts"), slowFigures);
    this.trials = new Trials(store, workers.for("trials"));
    this.solver = new Solver(workers.for("problems"));
    this.pages = new Pages(workers.for("pages"), this.history);
    const twins = new Twins(workers.for("twins"));
    this.habits = new Habits(workers.for("habits"), twins);
    this.trialResults = new TrialReports(store, workers.for("trialResults"), twins, this.suites);
    this.archives = new Archives(store, workers.for("exports"), workers.for("imports"), this.exports);
  }

  /** Clears away what a killed process left half made or half deleted. Call it before the first request. */
  async tidyUp(): Promise<void> {
    const { store } = this;
    this.trials.resume();
    await sweepScratch(store.file).catch(() => undefined);
    for (const bundle of store.details.unfinished()) void store.writeUntilDone(() => store.details.removeSome(bundle));
    void store.removeStaged(store.studies.staged()).then(() => store.emptyTrash());
  }

  async close(): Promise<void> {
    await Promise.all([this.baselines.close(), this.trials.stopPlaying(), this.workers.close()]);
    this.store.close();
  }
}
