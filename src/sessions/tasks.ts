import type { Work } from "../api/work.js";
import { answerQuery, queryView } from "./query.js";
import { quickTurn } from "./quick-turn.js";
import { readSettingsBody } from "./raw-body.js";
import { type TurnInput, takeTurn } from "./turn.js";
import { historyView, type OfSession, poolView, regionView, withSession } from "./views.js";

/** The views are text that is ready to send, so that the main thread need not even serialise it. */
export const tasks = {
  settingsBody: readSettingsBody,
  turn: takeTurn,
  query: answerQuery,
  queries: (input: OfSession): string =>
    withSession(input, (tables, { key, queries: total, settings }) => {
      const stored = Array.from({ length: total }, (_, index) => tables.queries.one(key, index + 1) ?? []).flat();
      return JSON.stringify({ queries: stored.map((query) => queryView(query, settings.ideal.length)), total });
    }),
  quickTurns: (inputs: TurnInput[]) => inputs.map(quickTurn),
  history: (input: OfSession): string => JSON.stringify({ iterations: withSession(input, historyView) }),
  pool: (input: OfSession): string => JSON.stringify({ solutions: withSession(input, poolView) }),
  region: (input: OfSession & { limit: number }): string =>
    JSON.stringify(withSession(input, (tables, session) => regionView(tables, session, input.limit))),
};

export type SessionWork = Work<typeof tasks>;
