import type { DecisionMaker } from "../../adm/decision-maker.js";
import type { Iteration } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import type { Solvable } from "../../problems/problem.js";
import type { StoredSession } from "../../store/sessions.js";
import { percent, rounded } from "../../text/numbers.js";
import { type Content, html } from "../html.js";
import { card } from "../parts.js";
import { table } from "../table.js";

/** The best solution of a run beside the one that the person was looking for, which shows where the run fell short. */
export function outcome(
  { settings, standing: { best } }: StoredSession,
  { space, truth }: DecisionMaker,
  history: Iteration[],
  problem: Solvable | undefined,
): Content {
  if (!best) return false;
  const { weights } = settings.valueFunction;
  const optimum = problem && space.flip(problem.optimum((point) => truth.score(point), weights));
  const rows = namesOf(settings).map((name, axis) => [
    `${name} (${settings.objectives[axis].sense})`,
    rounded(weights[axis]),
    rounded(best.objectives[axis]),
    ...(optimum ? [rounded(optimum[axis])] : []),
  ]);
  const found = history.find(({ value }) => value === best.value)?.iteration;
  const worth =
    best.relativeValue === undefined ? rounded(best.value) : `${percent(best.relativeValue)} of the optimum`;
  const head = ["Objective", "Weight", "Best shown", ...(optimum ? ["The person's optimum"] : [])];
  return card(html`<h3>The best solution</h3>
    <p>It is worth ${worth}${found && `, and came in iteration ${found} of ${history.length}`}.</p>
    ${table("The best solution", head, rows, 1)}`);
}
