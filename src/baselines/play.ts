import type { QueryRequest } from "../api/queries.js";
import type { IterationRequest, Preference } from "../api/sessions.js";
import { rowAt } from "../run/rows.js";
import type { Run } from "../run/run.js";
import type { IterationRecord } from "../run/state.js";
import { stopIfDropped } from "../work/work.js";
import { METHODS } from "./methods/catalogue.js";
import type { SolutionRow, Solver } from "./solver.js";

/** A method in one run: it derives an iteration from the person's preference. `query` puts a question to the person. */
export type Player = (
  preference: Preference,
  query: (request: QueryRequest) => { preferred?: number[] },
) => IterationRequest;

/** Plays a run from wherever it stands to its end. Every baseline's run is played here. */
export function playRun(run: Run, player: Player): Run {
  for (let { preference } = run.standing; preference; { preference } = run.standing) {
    stopIfDropped();
    run.send(player(preference, (request) => run.ask(request).answer));
  }
  return run;
}

/** A built-in method in a study's run, which it can take up anywhere. One that compares sends only what was chosen. */
export function studyPlayer(run: Run, method: string, solve: Solver): Player {
  const { ideal, seed, maxSolutions = Infinity, maxQueries = Infinity } = run.state.settings;
  const compares = METHODS.get(method)?.compares;
  return (preference, query) => {
    // A run that was cut off may have asked already.
    const asked = run.queries.find(({ iteration }) => iteration === preference.iteration);
    const most = compares && !asked && run.state.queries >= maxQueries ? 1 : maxSolutions;
    const favourite = compares ? firstRowOf(run.iterations.at(-1), ideal.length) : undefined;
    let rows = solve({ method, preference, most, seed, favourite });
    if (compares && rows.length > 1) {
      const { preferred } =
        asked?.answer ?? query({ kind: "choice", points: rows.map(({ objectives }) => objectives) });
      rows = [rows[preferred?.[0] ?? 0]];
    }
    return iterationOf(rows);
  };
}

/** It has variables only if every row does. */
export function iterationOf(rows: SolutionRow[]): IterationRequest {
  const variables = rows.flatMap((row) => (row.variables ? [row.variables] : []));
  return {
    solutions: rows.map(({ objectives }) => objectives),
    variables: variables.length === rows.length ? variables : undefined,
  };
}

function firstRowOf(iteration: IterationRecord | undefined, k: number): SolutionRow | undefined {
  if (!iteration?.solutions.length) return undefined;
  return { objectives: rowAt(iteration.solutions, k, 0), variables: iteration.variables?.[0] };
}
