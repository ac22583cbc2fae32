import { emptyContext } from "../adm/context.js";
import type { DecisionMaker } from "../adm/decision-maker.js";
import type { Memo, Question } from "../adm/models/model.js";
import type { Pool } from "../adm/pool.js";
import type { Notice } from "../api/sessions.js";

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
export function askAgain(decisionMaker: DecisionMaker, iteration: number, pool: Pool): Question | undefined {
  const opening = decisionMaker.ask(iteration, emptyContext(decisionMaker.space.k), {});
  return opening && decisionMaker.restate(iteration, pool, { ...opening, memo: { box: undefined, ...STARTING_AGAIN } });
}
