import type { FrontSample } from "../api/problems.js";
import { dropped } from "../api/work.js";
import { setupOf } from "../benchmarks/definition.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { builtInProblem } from "../problems/catalogue.js";
import type { Problem } from "../problems/problem.js";
import { Scales } from "../problems/problem.js";
import { unflatten } from "../run/rows.js";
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
import { evaluate } from "./evaluations.js";
import { findMethod } from "./methods/choice.js";
import type { Player } from "./play.js";
import { playRun, studyPlayer } from "./play.js";
import { project } from "./projections.js";
import type { Solver } from "./solver.js";
import { keptSolver } from "./solver.js";
import { readSource } from "./source.js";

/** A task hands in its runs after this many ms, so that other work gets a turn and a stop loses little. */
const SLICE = 100;

/** What a baseline solves in place of a study's own problem or front. The front is row after row. */
export type GivenSource = { problem: string } | { front: Float64Array; digest: string };

export interface PlayedRun {
  instance: number;
  /** How it stood: as a session where a client had opened it, and otherwise as it opens. */
  before: StoredSession | RunState;
  record: PackedRecord;
}

/** Where a baseline plays: in a study, or as an entry of a benchmark. `key` is that of the study or the entry. */
export type Arena = { key: number; instanceCount: number } & (
  | { study: StoredStudy; given?: GivenSource }
  | { entry: StoredEntry }
);

export const baselineTasks = {
  /** Plays the first of the instances, each to its end. */
  play(
    { arena, method, instances }: { arena: Arena; method: string; instances: number[] },
    tables: Tables,
  ): PlayedRun[] {
    const played: PlayedRun[] = [];
    const deadline = performance.now() + SLICE;
    for (const instance of instances) {
      const { run, player } = prepare(tables, arena, method, instance);
      const before = run.state;
      const { state, iterations, queries } = playRun(run, player);
      const added = { iterations: iterations.slice(before.completed), queries: queries.slice(before.queries) };
      played.push({ instance, before, record: packRecord({ state, ...added }) });
      if (performance.now() > deadline) break;
    }
    return played;
  },
};

function prepare(tables: Tables, arena: Arena, method: string, instance: number): { run: Run; player: Player } {
  if ("entry" in arena) {
    const benchmark = findBenchmark(tables, arena.entry.benchmark, true);
    return {
      run: Run.open(setupOf(benchmark, instance)),
      player: benchmarkPlayer(findMethod(method), benchmark, instance),
    };
  }
  const opened = tables.sessions.byRun(arena.key, method, instance);
  const run = opened ? new Run(loadRecord(tables, opened)) : Run.open(setupOfRun(tables, arena.study, instance));
  return { run, player: studyPlayer(run, method, solverOf(tables, arena.study, arena.given)) };
}

function solverOf(tables: Tables, study: StoredStudy, given: GivenSource | undefined): Solver {
  const { ideal, nadir, objectives, paretoFrontDigest } = study.shared;
  const table = given && "front" in given ? given : undefined;
  const problem = given ? ("problem" in given ? given.problem : undefined) : study.shared.problem;
  return keptSolver(JSON.stringify([problem ?? table?.digest ?? paretoFrontDigest, ideal, nadir]), () => {
    if (problem !== undefined) return { problem, objectiveCount: ideal.length };
    const rows = table?.front ?? tables.studies.front(study);
    if (!rows) throw dropped();
    return { front: { ideal, nadir, objectives, paretoFront: unflatten(rows, ideal.length) } };
  });
}

export const problemTasks = {
  readSource,
  project,
  evaluate,
  /** As JSON, so that the main thread only passes it on. The problem must exist in this size. */
  sample({
    problem,
    objectiveCount,
    count,
    seed,
  }: Record<"objectiveCount" | "count" | "seed", number> & { problem: string }): string {
    const { definition, sample } = builtInProblem(problem, objectiveCount) as Problem;
    const { space } = new Scales(definition);
    const paretoFront = sample(count, seed).map((point) => space.flip(point));
    return JSON.stringify({ ideal: definition.ideal, nadir: definition.nadir, paretoFront } satisfies FrontSample);
  },
};
