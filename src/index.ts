import { applyChanges, emptyContext } from "./adm/context.js";
import { type Query, type QueryAnswer, QueryRequest } from "./api/queries.js";
import { Refusal } from "./api/refusal.js";
import { type IterationRequest, type Ranking, RankingRequest, type Session } from "./api/sessions.js";
import { namesOf, type SessionRequest, type Settings } from "./api/settings.js";
import { readIterationRequest, readSessionRequest } from "./input/requests.js";
import { readAs } from "./input/validate.js";
import { checkQuery, checkRankings, checkRowCount } from "./run/limits.js";
import { answerQuery, answerView, queryContent, queryView } from "./run/query.js";
import { flatten } from "./run/rows.js";
import { setUp } from "./run/setup.js";
import { openingTurn, takeTurn } from "./sessions/turn.js";
import { rankingView } from "./sessions/views.js";
import type { StoredQuery } from "./store/queries.js";

export type { Preference, Ranking, Solution } from "./api/sessions.js";
export type { Query, QueryAnswer, QueryRequest, SessionRequest, Settings };
export { Refusal };

export type SessionState = Pick<
  Session,
  "status" | "stopReason" | "completedIterations" | "completedQueries" | "preference" | "best" | "warnings"
>;

/** A session in this process. It gives the same answers as the service, and stores nothing. */
export interface LocalSession {
  readonly settings: Settings;
  readonly state: SessionState;
  /** Sends the solutions that were derived from the open preference, and returns the new state. */
  send(solutions: number[][], variables?: number[][], attributes?: Record<string, unknown>[]): SessionState;
  /** Asks for a choice, a ranking or an aspiration. The queries are numbered as they come. */
  query(request: QueryRequest): QueryAnswer;
  /** The queries so far, with their answers. */
  queries(): Query[];
  /** The choice function. It changes nothing. */
  rank(solutions: number[][]): Ranking;
}

/** Takes the body of `POST /v1/sessions`. Bad input, here and later, throws a `Refusal` and changes nothing. */
export function openSession(request: SessionRequest): LocalSession {
  const { warnings, ...setup } = setUp(readSessionRequest(structuredClone(request)));
  const names = namesOf(setup.settings);
  const history: Pick<IterationRequest, "variables" | "attributes">[] = [];
  let context = emptyContext(names.length);
  let { standing, memo } = openingTurn(setup);
  // A copy, through JSON, is what a client of the service would hold: it has no undefined fields.
  const copy = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));
  let state: SessionState = copy({ ...standing, completedIterations: 0, completedQueries: 0, warnings });
  const queries: StoredQuery[] = [];
  const checkActive = (): void => {
    if (standing.status !== "active")
      throw new Refusal(409, "session-ended", `The session has finished (${standing.stopReason}).`);
  };
  return {
    settings: copy(setup.settings),
    get state() {
      return state;
    },
    send(solutions, variables, attributes) {
      checkActive();
      const sent = readIterationRequest({ solutions, variables, attributes }, names);
      checkRowCount(setup.settings, "solutions", sent.solutions.length);
      const iteration = history.length + 1;
      const flat = flatten(sent.solutions, names.length);
      const turn = takeTurn({
        ...setup,
        iteration,
        pool: context.pool.records,
        explored: context.explored,
        memo,
        solutions: flat,
      });
      history.push(structuredClone({ variables: sent.variables, attributes: sent.attributes }));
      context = applyChanges(context, [turn.change]);
      ({ standing, memo } = turn);
      for (const solution of [standing.best, standing.preference?.current]) {
        if (!solution) continue;
        solution.variables = history[solution.iteration - 1].variables?.[solution.index];
        solution.attributes = history[solution.iteration - 1].attributes?.[solution.index];
      }
      state = copy({
        ...standing,
        completedIterations: iteration,
        completedQueries: queries.length,
        warnings: turn.warnings,
      });
      return state;
    },
    query(request) {
      checkActive();
      const content = queryContent(readAs(QueryRequest, request, names), names.length);
      const asked = { ...content, number: queries.length + 1, iteration: history.length + 1 };
      checkQuery(setup.settings, asked.number, content);
      const query = { ...asked, ...answerQuery({ ...asked, settings: setup.settings }) };
      state = { ...state, completedQueries: queries.push(query) };
      return copy(answerView(query));
    },
    queries: () => copy(queries.map((query) => queryView(query, names.length))),
    rank(solutions) {
      checkRankings(setup.settings);
      return rankingView(setup, history.length + 1, readAs(RankingRequest, { solutions }, names).solutions);
    },
  };
}
