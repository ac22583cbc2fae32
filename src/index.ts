import { applyChanges, emptyContext } from "./adm/context.js";
import { type Query, type QueryAnswer, QueryRequest } from "./api/queries.js";
import { Refusal } from "./api/refusal.js";
import { type Ranking, RankingRequest, type Session } from "./api/sessions.js";
import { namesOf, type SessionRequest, type Settings } from "./api/settings.js";
import { readIterationRequest, readSessionRequest } from "./input/requests.js";
import { readAs } from "./input/validate.js";
import { checkQuery, checkRankings, checkRowCount } from "./sessions/allowance.js";
import { answerQuery, answerView, queryContent, queryView } from "./sessions/query.js";
import { flatten } from "./sessions/rows.js";
import { setUp } from "./sessions/setup.js";
import { addVariables, openingTurn, takeTurn } from "./sessions/turn.js";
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
  send(solutions: number[][], variables?: number[][]): SessionState;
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
  const sentVariables: (number[][] | undefined)[] = [];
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
    send(solutions, variables) {
      checkActive();
      const sent = readIterationRequest({ solutions, variables }, names);
      checkRowCount(setup.settings, "solutions", sent.solutions.length);
      const iteration = sentVariables.length + 1;
      const flat = flatten(sent.solutions, names.length);
      const turn = takeTurn({
        ...setup,
        iteration,
        pool: context.pool.records,
        explored: context.explored,
        memo,
        solutions: flat,
      });
      sentVariables.push(structuredClone(sent.variables));
      context = applyChanges(context, [turn.change]);
      ({ standing, memo } = turn);
      addVariables(standing, (solution) => sentVariables[solution.iteration - 1]?.[solution.index]);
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
      const asked = { ...content, number: queries.length + 1, iteration: sentVariables.length + 1 };
      checkQuery(setup.settings, asked.number, content);
      const query = { ...asked, ...answerQuery({ ...asked, settings: setup.settings }) };
      state = { ...state, completedQueries: queries.push(query) };
      return copy(answerView(query));
    },
    queries: () => copy(queries.map((query) => queryView(query, names.length))),
    rank(solutions) {
      checkRankings(setup.settings);
      return rankingView(setup, sentVariables.length + 1, readAs(RankingRequest, { solutions }, names).solutions);
    },
  };
}
