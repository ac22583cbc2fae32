import type { Notice } from "../../api/sessions.js";
import { counted, listed, quoted } from "../../api/words.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import type { Results, Run } from "../results.js";
import { cautionsOnCloseness } from "./closeness.js";
import { byMethodWhere, type Figures, noticesOf } from "./note.js";

/** From this many objectives on, dominance rules out too little for the paper's model to steer by. */
const MANY_OBJECTIVES = 5;

/** The notes that undermine a verdict whose main indicator is `ground`, and so stand before it. */
export function cautionsOn(results: Results, figures: Figures, ground: FigureName): Notice[] {
  const { study, runs, restarts } = results;
  const { decisionMaker, ideal } = study.definition;
  const warned = (code: string) => (run: Run) => run.warnings.has(code);
  const setsOptimum =
    study.optimumSource === "best-found" ? " They may also set the optimum that the others are scored against." : "";
  const rankers = [...new Set(runs.filter(({ rankings }) => rankings > 0).map(({ method }) => method))];
  const calls = (method: string): number =>
    runs.reduce((sum, run) => sum + (run.method === method ? run.rankings : 0), 0);
  // The front's own review says the same of its rows, with a margin for rounded bounds.
  const ofFront = study.warnings.filter(({ code }) => code !== "beyond-ideal" && code !== "beyond-nadir");
  return [
    ...ofFront,
    ...noticesOf({
      "suspect-sign": byMethodWhere(
        results,
        warned("suspect-sign"),
        (who) =>
          `Values that look negated came from ${who}. With a wrong sign, these figures mean nothing.${setsOptimum}`,
      ),
      "beyond-ideal": byMethodWhere(
        results,
        warned("beyond-ideal"),
        (who) =>
          `Values better than the ideal came from ${who}. Unless the ideal is merely rounded, it is wrong, or they are.${setsOptimum}`,
      ),
      "infeasible-rows": byMethodWhere(
        results,
        warned("infeasible-rows"),
        (who) =>
          `Tables from ${who} marked some rows as infeasible. Those rows are scored like any other.${setsOptimum}`,
      ),
      "beyond-optimum": byMethodWhere(
        results,
        ({ steps }) => steps.some(({ relativeValue = 0 }) => relativeValue > 1.0001),
        (who) =>
          `The optimum was passed by ${who}, so the given optimum is too low, or the solutions are not feasible.`,
      ),
      "uncounted-rankings":
        rankers.length > 0 &&
        `The rankings route was used by ${listed(
          rankers.map((method) => `${quoted(method)} (${counted(calls(method), "call")})`),
          "and",
          100,
        )}. It gives the values away, and its points are not counted as seen. Set maxQueries to close it.`,
      "runs-restarted":
        restarts.length > 0 &&
        `Runs were deleted, and so could be tried again: ${listed(
          restarts.map(({ method, count }) => `${count} of ${quoted(method)}`),
          "and",
          100,
        )}. Rerunning bad luck flatters a method.`,
      "weak-steering":
        decisionMaker.kind === "potential-region" &&
        ideal.length >= MANY_OBJECTIVES &&
        `With ${ideal.length} objectives, potential-region can steer worse than random aspirations, so a method may gain by ignoring it. See the measured table in docs/models.md, and repeat the study with smooth-front.`,
    }),
    ...(FIGURES[ground].needs === "closeness" ? cautionsOnCloseness(results, figures) : []),
  ];
}
