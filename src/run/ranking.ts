import type { Ranking } from "../api/sessions.js";
import { personOf } from "./person.js";
import { scoresOf, warningsAbout } from "./rows.js";
import type { RunState } from "./state.js";

/** How the decision maker ranks rows in the iteration that is open. It changes nothing. */
export function rankRows({ settings, completed }: RunState, solutions: number[][]): Ranking {
  const decisionMaker = personOf(settings);
  const perceived = decisionMaker.perceived(completed + 1);
  const rows = solutions.map((row) => decisionMaker.space.flip(row));
  const scores = scoresOf(perceived, rows, "solutions");
  const ranks = perceived.ranks(scores);
  return {
    values: scores.map((score) => perceived.value(score)),
    ranks,
    preferred: ranks.flatMap((rank, index) => (rank === 1 ? [index] : [])),
    warnings: warningsAbout(decisionMaker, settings, rows),
  };
}
