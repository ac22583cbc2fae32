import { type Query, type QueryAnswer, QueryRequest } from "./api/queries.js";
import { Refusal } from "./api/refusal.js";
import type { Notice } from "./api/sessions.js";
import { type Ranking, RankingRequest, type Session } from "./api/sessions.js";
import { namesOf, type SessionRequest, type Settings } from "./api/settings.js";
import { readIterationRequest, readSessionRequest } from "./input/requests.js";
import { readAs } from "./input/validate.js";
import { checkRankings } from "./run/limits.js";
import { answerView, queryView } from "./run/query.js";
import { rankRows } from "./run/ranking.js";
import { Run } from "./run/run.js";
import { setUp } from "./run/setup.js";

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
  const run = Run.open(setup);
  const stateWith = (warnings: Notice[]): SessionState =>
    copy({ ...run.standing, completedIterations: run.state.completed, completedQueries: run.state.queries, warnings });
  let state = stateWith(warnings);
  return {
    settings: copy(setup.settings),
    get state() {
      return state;
    },
    send(solutions, variables, attributes) {
      const request = readIterationRequest({ solutions, variables, attributes }, names);
      const details = structuredClone({ variables: request.variables, attributes: request.attributes });
      state = stateWith(run.send({ ...request, ...details }).answer.warnings);
      return state;
    },
    query(request) {
      const query = run.ask(readAs(QueryRequest, request, names));
      state = stateWith(state.warnings);
      return copy(answerView(query));
    },
    queries: () => copy(run.queries.map((query) => queryView(query, names.length))),
    rank(solutions) {
      checkRankings(setup.settings);
      return rankRows(run.state, readAs(RankingRequest, { solutions }, names).solutions);
    },
  };
}

/** A copy, through JSON, is what a client of the service would hold: it has no undefined fields. */
function copy<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}
