// Plays a method in a benchmark through the library. A method is as in src/baselines/methods.
import { DecisionMaker } from "../../dist/adm/decision-maker.js";
import { benchmarkPlayer } from "../../dist/baselines/benchmark-player.js";
import { setupOf } from "../../dist/benchmarks/definition.js";
import { openSession } from "../../dist/index.js";
import { regretsOf } from "../../dist/indicators/regret.js";

/** The rows of each iteration of one run. With `listener`, the method hears that run's person in place of its own. */
export function rowsShown(method, benchmark, run, listener = run) {
  const session = openSession(setupOf(benchmark, listener).settings);
  const next = benchmarkPlayer(method, benchmark, run);
  const shown = [];
  while (session.state.preference) {
    const { solutions } = next(session.state.preference, (request) => session.query(request));
    session.send(solutions);
    shown.push(solutions);
  }
  return shown;
}

/** The best score among each iteration's rows, for the person of a run. */
export function scoresOf(benchmark, run, shown) {
  const { truth, space } = new DecisionMaker(setupOf(benchmark, run).settings);
  return shown.map((rows) => Math.max(...rows.map((row) => truth.score(space.flip(row)))));
}

export function regretsFor(benchmark, run, shown) {
  return regretsOf(scoresOf(benchmark, run, shown), benchmark.runs[run - 1], benchmark.rules.maxIterations);
}
