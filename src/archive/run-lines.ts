import type { Change } from "../adm/context.js";
import type { DecisionMaker } from "../adm/decision-maker.js";
import type { Preference, Solution } from "../api/sessions.js";
import { findSession, unabridged } from "../history/views.js";
import { personOf } from "../run/person.js";
import { queryView } from "../run/query.js";
import { unflatten } from "../run/rows.js";
import type { QueryRecord, Setup } from "../run/state.js";
import type { StoredIteration } from "../store/iterations.js";
import type { Tables } from "../store/store.js";
import type { StoredRun } from "../store/studies.js";
import type { Fields, Line } from "./format.js";

type Figures = Pick<Fields<"iteration">, "score" | "value" | "relativeValue" | "poolSize" | "explored">;

/** What the decision maker made of an iteration's rows. */
export function figuresOf(
  { space, truth }: DecisionMaker,
  { optimumScore }: Setup,
  { score, poolSize }: Pick<StoredIteration, "score" | "poolSize">,
  { explored }: Change,
): Figures {
  return {
    score,
    value: score === undefined ? undefined : truth.value(score),
    relativeValue: score === undefined ? undefined : truth.relative(score, optimumScore),
    poolSize,
    explored: explored && { best: space.flip(explored.lo), worst: space.flip(explored.hi) },
  };
}

/** A run, and then its queries and iterations in the order in which they came. */
export function* runLines(tables: Tables, study: string, run: StoredRun): Iterable<Line> {
  const session = unabridged(tables, findSession(tables, run.id));
  const { key, id, createdAt, completed, queries, settings, standing } = session;
  const decisionMaker = personOf(settings);
  const { k } = decisionMaker.space;
  const owner = { study, method: run.method, instance: run.instance };
  yield {
    type: "run",
    ...owner,
    id,
    createdAt,
    status: standing.status,
    stopReason: standing.stopReason,
    failure: standing.failure,
    completedIterations: completed,
    completedQueries: queries,
    rankings: run.rankings,
    baseline: run.isBaseline,
    preference: standing.preference && withBareSolution(standing.preference),
    best: bare(standing.best),
  };

  const changes = tables.iterations.changes(key, completed);
  const asked = new Map(tables.queries.effort(key).map((effort) => [effort.iteration, effort.queries]));
  for (let number = 1, answered = 0; number <= completed + 1; number++) {
    for (const last = answered + (asked.get(number) ?? 0); answered < last; ) {
      const query = tables.queries.one(key, ++answered) as QueryRecord;
      yield { type: "query", ...owner, ...queryView(query, k), wrong: query.isWrong, warnings: query.answer.warnings };
    }
    const iteration = tables.iterations.one(key, number);
    if (!iteration) return;
    yield {
      type: "iteration",
      ...owner,
      iteration: number,
      preference: withBareSolution(iteration.preference),
      solutions: unflatten(iteration.solutions, k),
      variables: iteration.variables,
      attributes: iteration.attributes,
      evaluations: iteration.evaluations,
      // JSON has no infinity.
      ...(iteration.bestEvaluated === -Infinity ? { noneFeasible: true } : { bestEvaluated: iteration.bestEvaluated }),
      ...figuresOf(decisionMaker, session, iteration, changes[number - 1]),
      warnings: iteration.answer.warnings,
    };
  }
}

/** Drops a solution's variables and attributes, which are written once, in the iteration that brought it. */
function bare(solution: Solution | undefined): Solution | undefined {
  return solution && { ...solution, variables: undefined, attributes: undefined };
}

function withBareSolution(preference: Preference): Preference {
  return { ...preference, current: bare(preference.current) };
}
