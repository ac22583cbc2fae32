import { applyChanges, emptyContext } from "./adm/context.js";
import { Refusal } from "./api/refusal.js";
import { type Ranking, RankingRequest, type Session } from "./api/sessions.js";
import { namesOf, type SessionRequest, type Settings } from "./api/settings.js";
import { readIterationRequest, readSessionRequest } from "./input/requests.js";
import { readAs } from "./input/validate.js";
import { flatten } from "./sessions/rows.js";
import { setUp } from "./sessions/setup.js";
import { addVariables, openingTurn, takeTurn } from "./sessions/turn.js";
import { rankingView } from "./sessions/views.js";

export type { Preference, Ranking, Solution } from "./api/sessions.js";
export type { SessionRequest, Settings };
export { Refusal };

export type SessionState = Pick<
  Session,
  "status" | "stopReason" | "completedIterations" | "preference" | "best" | "warnings"
>;

/** A session in this process. It gives the same answers as the service, and stores nothing. */
export interface LocalSession {
  readonly settings: Settings;
  readonly state: SessionState;
  /** Sends the solutions that were derived from the open preference, and returns the new state. */
  send(solutions: number[][], variables?: number[][]): SessionState;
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
  let state: SessionState = copy({ ...standing, completedIterations: 0, warnings });
  return {
    settings: copy(setup.settings),
    get state() {
      return state;
    },
    send(solutions, variables) {
      if (standing.status !== "active")
        throw new Refusal(409, "session-ended", `The session has finished (${standing.stopReason}).`);
      const sent = readIterationRequest({ solutions, variables }, names);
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
      state = copy({ ...standing, completedIterations: iteration, warnings: turn.warnings });
      return state;
    },
    rank: (solutions) =>
      rankingView(setup, sentVariables.length + 1, readAs(RankingRequest, { solutions }, names).solutions),
  };
}
