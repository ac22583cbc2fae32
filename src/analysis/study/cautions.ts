import { modelOf } from "../../adm/models/kinds.js";
import { sum } from "../../adm/values/formula.js";
import { inForce } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { shownSign } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import { verdictIndicators } from "./comparisons.js";
import type { StudyFigures } from "./results.js";
import { affected, byMethod, isFinished, type MeasuredRun, type Results } from "./results.js";

/** From this many objectives on, dominance rules out too little for the paper's model to steer by. */
const MANY_OBJECTIVES = 5;

/** The notes that undermine a verdict by `indicator`. */
export function cautionsOn(results: Results, figures: StudyFigures, indicator: FigureName) {
  const { study, runs, restarts } = results;
  const { decisionMaker, ideal } = study.definition;
  // Where the optimum is the best value found, wrong rows move everyone's figures.
  const warnedOf = (code: string) => {
    const found = affected(runs, ({ warnings }) => warnings.has(code));
    return found && { ...found, setsOptimum: study.optimumSource === "best-found" };
  };
  const ifAny = (counts: Results["restarts"]) =>
    counts.length > 0 && { methods: counts.map(({ method }) => method), counts };
  const calls = [...byMethod(runs)].map(([method, own]) => ({ method, count: sum(own.map((run) => run.rankings)) }));
  return [
    ...notesFrom("caution", {
      // The front's own review says the same of its rows, with a margin for rounded bounds.
      front: study.warnings
        .filter(({ code }) => code !== "beyond-ideal" && code !== "beyond-nadir")
        .map((notice) => ({ notice })),
      "suspect-sign": warnedOf("suspect-sign"),
      "beyond-ideal": warnedOf("beyond-ideal"),
      "infeasible-rows": warnedOf("infeasible-rows"),
      "beyond-optimum": affected(runs, ({ steps }) => steps.some(({ relativeValue = 0 }) => relativeValue > 1.0001)),
      "uncounted-rankings": ifAny(calls.filter(({ count }) => count > 0)),
      "runs-restarted": ifAny(restarts),
      "weak-steering": decisionMaker.kind === "potential-region" &&
        ideal.length >= MANY_OBJECTIVES && { objectiveCount: ideal.length },
    }),
    ...(FIGURES[indicator].needs === "closeness" ? cautionsOnCloseness(runs, figures) : []),
  ];
}

/** What undermines a verdict that rests on how close the rows came to the aspirations. */
function cautionsOnCloseness(runs: MeasuredRun[], figures: StudyFigures) {
  const { horizon } = inForce(figures);
  const lengthOf = ({ steps }: MeasuredRun): number => Math.min(horizon, steps.length);
  const longest: number[] = [];
  for (const run of runs.filter(isFinished))
    longest[run.instance] = Math.max(longest[run.instance] ?? 0, lengthOf(run));
  const pairs = identicalPairs(figures);
  return notesFrom("caution", {
    "instances-identical": pairs.length > 0 && { methods: [...new Set(pairs.flat())], pairs },
    "queries-unjudged": affected(runs, ({ indicators: { queries = 0 } }) => queries > 0),
    "unequal-lengths": affected(runs, (run) => lengthOf(run) < longest[run.instance]),
  });
}

/** Every instance of a script has the same aspirations, and closeness to them does not depend on its weights. */
function identicalPairs({ definition, comparisons }: StudyFigures): string[][] {
  if (!modelOf(definition.decisionMaker).ignoresValue) return [];
  const indicators: string[] = verdictIndicators(definition);
  const repeated = comparisons.filter((comparison) => {
    const { indicator, meanDifference = 0, sdDifference = Infinity } = comparison;
    return (
      indicators.includes(indicator) && shownSign(comparison) !== 0 && sdDifference < 1e-6 * Math.abs(meanDifference)
    );
  });
  return [...new Map(repeated.map(({ methods }) => [JSON.stringify(methods), methods])).values()];
}
