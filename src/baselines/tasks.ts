import { setupOf } from "../benchmarks/definition.js";
import { benchmarkRules } from "../benchmarks/rules.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { Run } from "../run/run.js";
import type { RunState } from "../run/state.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { PackedRecord } from "../store/records.js";
import { loadRecord, packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { setupOfRun } from "../studies/runs.js";
import { benchmarkPlayer } from "./benchmark-player.js";
import { findMethod } from "./methods/choice.js";
import type { Player } from "./play.js";
import { playRun, studyPlayer } from "./play.js";
import type { Solver } from "./solver.js";
import { keptProblem, solverFor } from "./solver.js";
import type { GivenSource } from "./source.js";

/** A task hands in its runs after this many ms, so that other work gets a turn and a stop loses little. */
const SLICE = 100;

export interface PlayedRun {
  instance: number;
  /** How it stood: as a session where a client had opened it, and otherwise as it opens. */
  before: StoredSession | RunState;
  record: PackedRecord;
}

/** Where a baseline plays: in a study, or as an entry of a benchmark. `key` is that of the study or the entry. */
export type BaselineTarget = { key: number; instanceCount: number } & (
  | { study: StoredStudy; given?: GivenSource }
  | { entry: StoredEntry }
);

export const baselineTasks = {
  /** Plays the first of the instances, each to its end. */
  play(
    { target, method, instances }: { target: BaselineTarget; method: string; instances: number[] },
    tables: Tables,
  ): PlayedRun[] {
    const played: PlayedRun[] = [];
    const deadline = performance.now() + SLICE;
    for (const instance of instances) {
      const { run, player } = prepare(tables, target, method, instance);
      const before = run.state;
      const { state, iterations, queries } = playRun(run, player);
      const added = { iterations: iterations.slice(before.completed), queries: queries.slice(before.queries) };
      played.push({ instance, before, record: packRecord({ state, ...added }) });
      if (performance.now() > deadline) break;
    }
    return played;
  },
};

function prepare(
  tables: Tables,
  target: BaselineTarget,
  method: string,
  instance: number,
): { run: Run; player: Player } {
  if ("entry" in target) {
    const benchmark = findBenchmark(tables, target.entry.benchmark, true);
    return {
      run: Run.open(setupOf(benchmark, instance), benchmarkRules(benchmark, instance, target.entry.answers)),
      player: benchmarkPlayer(findMethod(method), benchmark, instance),
    };
  }
  const opened = tables.sessions.byRun(target.key, method, instance);
  const run = opened ? new Run(loadRecord(tables, opened)) : Run.open(setupOfRun(tables, target.study, instance));
  return { run, player: studyPlayer(run, method, solverOf(tables, target.study, target.given)) };
}

function solverOf(tables: Tables, study: StoredStudy, given: GivenSource | undefined): Solver {
  const { shared } = study;
  if (given && "front" in given)
    return solverFor(
      keptProblem({ ...shared, problem: undefined, paretoFrontDigest: given.digest }, () => given.front),
    );
  return solverFor(
    keptProblem({ ...shared, problem: given?.problem ?? shared.problem }, () => tables.studies.front(study)),
  );
}
