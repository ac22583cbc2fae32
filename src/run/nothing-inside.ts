import { classify, forceTrade } from "../adm/classification.js";
import { emptyContext } from "../adm/context.js";
import type { DecisionMaker, FullQuestion } from "../adm/decision-maker.js";
import type { Memo } from "../adm/models/model.js";
import type { Pool } from "../adm/pool.js";
import type { Notice } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";

export const NOTHING_INSIDE: Notice = {
  code: "nothing-inside",
  message:
    "No solution so far is better than the nadir on every objective, and no box was left to ask about. The decision " +
    "maker forgets the boxes that it gave up, and asks about the whole space. If this goes on, check the nadir and the signs.",
};

/** Marks a question about the whole space. The iteration that answers it clears the explored boxes. */
const STARTING_AGAIN = { startsAgain: true };

export function isStartingAgain(memo: Memo): boolean {
  return "startsAgain" in memo;
}

/** The opening question once more, for a method that is still far from the front. Its box is not marked as asked. */
export function askAgain(
  decisionMaker: DecisionMaker,
  settings: Settings,
  iteration: number,
  pool: Pool,
): FullQuestion | undefined {
  const { space } = decisionMaker;
  const opening = decisionMaker.ask(iteration, emptyContext(space.k), {});
  if (!opening) return undefined;
  const question = { ...opening, memo: { box: undefined, ...STARTING_AGAIN } };
  const oldest = Math.max(0, pool.size - (settings.decisionMaker.imperfections?.memory ?? pool.size));
  const current = decisionMaker.perceived(iteration).favourite(pool, oldest);
  if (current === undefined) return question;
  const sent = pool.sent(current);
  const actions =
    classify(space, question.aspiration, { sent, vertex: pool.vertex(current) }) ??
    forceTrade(space, question.aspiration, sent);
  return { ...question, current, actions };
}
