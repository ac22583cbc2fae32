import type { RunHeadroom } from "../analysis/benchmark/results.js";
import { regretsOf, targetScore } from "../indicators/regret.js";
import { groupedBy, highest } from "../lists.js";
import { Scales } from "../problems/problem.js";
import { personOf } from "../run/person.js";
import { minimised } from "../run/rows.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { FigureScope, StoredFigure } from "../store/figures.js";
import type { Tables } from "../store/store.js";
import { type Shard, type Slice, sliceOf } from "../studies/figures.js";
import { type BenchmarkDefinition, isBlackBox, solvableOf } from "./definition.js";
import { findBenchmark } from "./stored.js";

/** What a black-box entry would have scored, had it converged or shown the best that it evaluated. */

/** Headroom would tell an entrant about the front and the people, so an open contest has none. */
export function hasHeadroom(benchmark: BenchmarkDefinition): boolean {
  return isBlackBox(benchmark) && benchmark.contest?.isClosed !== false;
}

/** The slow figure of each iteration: the best score among the projections of its rows, or null if it had no row. */
export function projectionScope({ key }: StoredEntry): FigureScope {
  return { kind: "projection", study: key, runs: "all" };
}

/** Undefined where the benchmark has none. Figures that are not kept, as on a full disk, are computed on the spot. */
export function headroomOf(tables: Tables, entry: StoredEntry): RunHeadroom | undefined {
  const benchmark = findBenchmark(tables, entry.benchmark);
  if (!hasHeadroom(benchmark)) return undefined;
  const kept = tables.figures.all(projectionScope(entry));
  const missing = kept.filter(({ json }) => json === null);
  const projected = new Map(
    [...kept, ...project(tables, entry, missing)].map(({ session, iteration, json }) => [
      `${session} ${iteration}`,
      JSON.parse(json ?? "null") as number | null,
    ]),
  );
  const rows = tables.entries.iterations(entry.key).filter(({ iteration }) => iteration !== null);
  const byRun = groupedBy(rows, ({ run }) => run);
  const scoresBy = (scoreOf: (row: (typeof rows)[number]) => number | null | undefined): number[] =>
    benchmark.runs.map((scale, index) => {
      const scores = (byRun.get(index + 1) ?? []).map((row) => scoreOf(row) ?? undefined);
      return targetScore(regretsOf(scores, scale, benchmark.rules.maxIterations));
    });
  const isRecorded = rows.every(({ bestEvaluated }) => bestEvaluated !== null);
  return {
    ifConverged: scoresBy(({ session, iteration }) => projected.get(`${session} ${iteration}`)),
    ifBestEvaluatedShown: isRecorded ? scoresBy(({ bestEvaluated }) => bestEvaluated) : undefined,
  };
}

function* project(tables: Tables, entry: StoredEntry, wanted: Omit<StoredFigure, "json">[]): Iterable<StoredFigure> {
  if (wanted.length === 0) return;
  const benchmark = findBenchmark(tables, entry.benchmark);
  const runs = new Map(tables.entries.sessions(entry.key).map(({ session, run }) => [session, run]));
  for (const [session, iterations] of groupedBy(wanted, ({ session }) => session)) {
    const problem = solvableOf(benchmark.problems[benchmark.runs[(runs.get(session) as number) - 1].problem]);
    const { weights } = new Scales(problem.definition);
    const person = personOf(tables.sessions.settingsOf(session));
    const trueScore = (point: number[]): number => person.truth?.score(point) ?? -Infinity;
    // Methods show their best rows again and again.
    const known = new Map<string, number>();
    const scoreOf = (row: number[]): number => {
      const projection = known.has(row.join()) ? undefined : problem.solve({ reference: row, weights });
      // A row that is on the front already can be better than its projection, by rounding.
      if (projection) known.set(row.join(), Math.max(trueScore(row), trueScore(projection.point)));
      return known.get(row.join()) ?? trueScore(row);
    };
    for (const { iteration } of iterations) {
      const rows = minimised(person, tables.iterations.exchange(session, iteration).solutions);
      yield { session, iteration, json: JSON.stringify(highest(rows.map(scoreOf)) ?? null) };
    }
  }
}

export const headroomTasks = {
  /** Projects the rows of some of the iterations whose figure is missing. */
  projectMissing({ entry, shard, shards }: Shard & { entry: StoredEntry }, tables: Tables): Slice {
    return sliceOf(project(tables, entry, tables.figures.missing(projectionScope(entry), shard, shards)));
  },
};
