import type { QueryRequest } from "../api/queries.js";
import type { IterationRequest, Session } from "../api/sessions.js";
import { METHODS } from "./methods/catalogue.js";
import type { Row, Step } from "./solver.js";

/** How a run reaches its solver and its session: over HTTP, or inside the server. */
export interface Link {
  solve(step: Step): Row[] | Promise<Row[]>;
  iterate(number: number, request: IterationRequest): Promise<Session>;
  query(number: number, request: QueryRequest): Promise<{ preferred?: number[] }>;
  /** What a completed iteration sent, and how many queries had been asked by then. */
  recall(iteration: number): Promise<{ solutions: number[][]; variables?: number[][]; queries: number }>;
}

/** Plays a run from wherever it stands to its end. Each request follows from those before, so a repeat is the same. */
export async function playToEnd(method: string, opened: Session, link: Link): Promise<void> {
  const { seed, maxSolutions = Infinity, maxQueries = Infinity } = opened.settings;
  const compares = METHODS.get(method)?.compares;
  let favourite: Row | undefined;
  let queries = 0;
  if (compares && opened.preference && opened.completedIterations > 0) {
    const last = await link.recall(opened.completedIterations);
    favourite = last.solutions[0] && { objectives: last.solutions[0], variables: last.variables?.[0] };
    queries = last.queries;
  }
  for (let { preference } = opened; preference; ) {
    const most = compares && queries >= maxQueries ? 1 : maxSolutions;
    let rows = await link.solve({ method, preference, most, seed, favourite });
    if (compares) {
      const points = rows.map(({ objectives }) => objectives);
      const answer = rows.length > 1 ? await link.query(++queries, { kind: "choice", points }) : undefined;
      favourite = rows[answer?.preferred?.[0] ?? 0];
      rows = [favourite];
    }
    const variables = rows.flatMap((row) => (row.variables ? [row.variables] : []));
    ({ preference } = await link.iterate(preference.iteration, {
      solutions: rows.map(({ objectives }) => objectives),
      variables: variables.length === rows.length ? variables : undefined,
    }));
  }
}
