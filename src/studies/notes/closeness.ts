import { modelOf } from "../../adm/models/kinds.js";
import type { Notice } from "../../api/sessions.js";
import { inForce } from "../../api/summary.js";
import { listed, quoted } from "../../api/words.js";
import { shownSign } from "../../statistics/paired.js";
import { groundsOf } from "../comparisons.js";
import type { Results, Run } from "../results.js";
import { byMethodWhere, type Figures, noticesOf } from "./note.js";

/** What undermines a verdict that rests on how close the rows came to the aspirations. */
export function cautionsOnCloseness(results: Results, figures: Figures): Notice[] {
  const { horizon } = inForce(figures);
  const lengthOf = ({ steps }: Run): number => Math.min(horizon, steps.length);
  const longest: number[] = [];
  for (const run of results.runs.filter(({ status }) => status === "finished"))
    longest[run.instance] = Math.max(longest[run.instance] ?? 0, lengthOf(run));
  return noticesOf({
    "instances-identical": identicalInstances(figures),
    "queries-unjudged": byMethodWhere(
      results,
      ({ indicators: { queries = 0 } }) => queries > 0,
      (who) =>
        `Queries came from ${who}, but this verdict measures only closeness to the aspirations. A method that follows the answers instead loses by that. Judge it by accuracy, under smooth-front.`,
    ),
    "unequal-lengths": byMethodWhere(
      results,
      (run) => lengthOf(run) < longest[run.instance],
      (who) =>
        `Runs of ${who} ended sooner than another method's. Closeness is a mean over the iterations played, so stopping before a hard aspiration flatters a method. Give a horizon that all runs reach.`,
    ),
  });
}

/** Every instance of a script has the same aspirations, and closeness to them does not depend on its weights. */
function identicalInstances({ definition, comparisons }: Figures): string | undefined {
  if (!modelOf(definition.decisionMaker).ignoresValue) return undefined;
  const grounds: string[] = groundsOf(definition);
  const repeated = comparisons.filter((comparison) => {
    const { indicator, meanDifference = 0, sdDifference = Infinity } = comparison;
    return grounds.includes(indicator) && shownSign(comparison) !== 0 && sdDifference < 1e-6 * Math.abs(meanDifference);
  });
  const pairs = [...new Set(repeated.map(({ methods }) => methods.map(quoted).join(" and ")))];
  if (pairs.length === 0) return undefined;
  return `Every instance gave the same difference between ${listed(pairs, "and between", 4)}. The tests count that one result many times, so their p-values and intervals are no evidence beyond these aspirations.`;
}
