import { stopIfDropped } from "../api/work.js";
import { rowAt } from "../run/rows.js";
import type { Run } from "../run/run.js";
import type { IterationRecord } from "../run/state.js";
import { METHODS } from "./methods/catalogue.js";
import type { SolutionRow, Solver } from "./solver.js";

/**
 * Plays a run from wherever it stands to its end. Every baseline's run is played here. `seed` is for the method's own
 * draws.
 */
export function playRun(run: Run, method: string, solve: Solver, seed = run.state.settings.seed): Run {
  const { ideal, maxSolutions = Infinity, maxQueries = Infinity } = run.state.settings;
  const compares = METHODS.get(method)?.compares;
  for (let { preference } = run.standing; preference; { preference } = run.standing) {
    stopIfDropped();
    // A run that was cut off may have asked already.
    const asked = run.queries.find(({ iteration }) => iteration === preference.iteration);
    const most = compares && !asked && run.state.queries >= maxQueries ? 1 : maxSolutions;
    const favourite = compares ? firstRowOf(run.iterations.at(-1), ideal.length) : undefined;
    let rows = solve({ method, preference, most, seed, favourite });
    if (compares && rows.length > 1) {
      const { answer } = asked ?? run.ask({ kind: "choice", points: rows.map(({ objectives }) => objectives) });
      rows = [rows[answer.preferred?.[0] ?? 0]];
    }
    const variables = rows.flatMap((row) => (row.variables ? [row.variables] : []));
    run.send({
      solutions: rows.map(({ objectives }) => objectives),
      variables: variables.length === rows.length ? variables : undefined,
    });
  }
  return run;
}

function firstRowOf(iteration: IterationRecord | undefined, k: number): SolutionRow | undefined {
  if (!iteration?.solutions.length) return undefined;
  return { objectives: rowAt(iteration.solutions, k, 0), variables: iteration.variables?.[0] };
}
