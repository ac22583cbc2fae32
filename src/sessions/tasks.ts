import type { Work } from "../api/work.js";
import { quickTurn } from "./quick-turn.js";
import { type TurnInput, takeTurn } from "./turn.js";
import { historyView, type OfSession, poolView, regionView, withSession } from "./views.js";

/** The views are text that is ready to send, so that the main thread need not even serialise it. */
export const tasks = {
  turn: takeTurn,
  quickTurns: (inputs: TurnInput[]) => inputs.map(quickTurn),
  history: (input: OfSession): string => JSON.stringify({ iterations: withSession(input, historyView) }),
  pool: (input: OfSession): string => JSON.stringify({ solutions: withSession(input, poolView) }),
  region: (input: OfSession & { limit: number }): string =>
    JSON.stringify(withSession(input, (tables, session) => regionView(tables, session, input.limit))),
};

export type SessionWork = Work<typeof tasks>;
