import { modelOf } from "../../adm/models/kinds.js";
import { inForce } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { sum } from "../../lists.js";
import { significantSign } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import { verdictIndicators } from "./comparisons.js";
import { unequalMeans } from "./effort.js";
import type { MeasuredStep, StudyFigures } from "./results.js";
import { affectedMethods, byMethod, isFinished, isUnattainable, type MeasuredRun, type Results } from "./results.js";

/** From this many objectives on, dominance rules out too little for the paper's model to steer by. */
const MANY_OBJECTIVES = 5;

/** As shares of a range or of the optimum: figures within the first of these are equal, and within the second near. */
const [EQUAL, NEAR] = [1e-4, 0.02];

/** The notes that undermine a verdict by `indicator`. */
export function cautionsOn(results: Results, figures: StudyFigures, indicator: FigureName) {
  const { study, runs, restarts } = results;
  const { decisionMaker, ideal } = study.definition;
  const { ignoresValue } = modelOf(decisionMaker);
  const followsOwnPool = decisionMaker.kind === "reference-vector";
  const isByTarget = indicator === "iterationsToTarget";
  // Where the optimum is the best value found, wrong rows move everyone's figures.
  const warnedOf = (code: string) => {
    const found = affectedMethods(runs, ({ warnings }) => warnings.has(code));
    return found && { ...found, setsOptimum: results.bestFound !== undefined };
  };
  const ifAny = (counts: Results["restarts"]) =>
    counts.length > 0 && { methods: counts.map(({ method }) => method), counts };
  const calls = [...byMethod(runs)].map(([method, played]) => ({
    method,
    count: sum(played.map((run) => run.rankings)),
  }));
  return [
    ...notesFrom("caution", {
      // The front's own review says the same of its rows, with a margin for rounded bounds.
      front: study.warnings
        .filter(({ code }) => code !== "beyond-ideal" && code !== "beyond-nadir")
        .map((notice) => ({ notice })),
      "suspect-sign": study.definition.variableCount === undefined && warnedOf("suspect-sign"),
      "beyond-ideal": !study.definition.approximateFront && warnedOf("beyond-ideal"),
      "infeasible-rows": warnedOf("infeasible-rows"),
      "beyond-optimum": affectedMethods(runs, ({ steps }) =>
        steps.some(({ relativeValue = 0 }) => relativeValue > 1.0001),
      ),
      "unattainable-rows": affectedMethods(runs, isUnattainable),
      "echoed-aspiration": affectedMethods(runs, (run) => isEchoing(run, followsOwnPool)),
      "unequal-evaluations": unequalEvaluations(figures),
      "evaluations-unreported":
        study.definition.maxEvaluations !== undefined &&
        affectedMethods(
          runs,
          ({ isBaseline, steps }) => !isBaseline && steps.some((step) => step.evaluations === undefined),
        ),
      "uncounted-rankings": ifAny(calls.filter(({ count }) => count > 0)),
      "runs-restarted": ifAny(restarts),
      "weak-steering": decisionMaker.kind === "potential-region" &&
        ideal.length >= MANY_OBJECTIVES && { objectiveCount: ideal.length },
      "indicator-unfit": ignoresValue &&
        (FIGURES[indicator].style === "percent" || isByTarget) && { kind: decisionMaker.kind, indicator },
      "indicator-partial": isByTarget && figures.methods.some(({ failures }) => failures > 0) && {},
      "last-iteration-only":
        indicator === "finalAccuracy" &&
        affectedMethods(
          runs,
          ({ indicators: { chosenAccuracy = 0, finalAccuracy = 0 } }) => chosenAccuracy > finalAccuracy + EQUAL,
        ),
    }),
    ...(FIGURES[indicator].needs === "closeness" ? cautionsOnCloseness(runs, figures) : []),
  ];
}

/** Whether a run gained by a row that equals the aspiration. A model that follows the pool may ask for an earlier row. */
function isEchoing(run: MeasuredRun, followsOwnPool: boolean): boolean {
  let best = -Infinity;
  return run.steps.slice(0, followsOwnPool ? 1 : undefined).some(({ score = -Infinity, check }) => {
    const isGain = score > best;
    best = Math.max(best, score);
    return isGain && (check?.gap ?? Infinity) <= EQUAL;
  });
}

/** Whether a run's best row never changed in value, and every aspiration after the first lay at one of its rows. */
function isStandingStill({ steps }: MeasuredRun): boolean {
  const [first, ...later] = steps.filter(({ closeness }) => closeness);
  const isStill = ({ closeness, relativeValue = 0 }: MeasuredStep): boolean =>
    (closeness?.gap ?? Infinity) <= NEAR && Math.abs(relativeValue - (first.relativeValue ?? 0)) <= NEAR;
  return later.length > 0 && later.every(isStill);
}

function unequalEvaluations({ methods, definition }: StudyFigures) {
  const unequal = unequalMeans(methods.map(({ name, evaluations }) => ({ name, mean: evaluations?.mean })));
  return unequal && { ...unequal, limit: definition.maxEvaluations };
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
    "queries-unjudged": affectedMethods(runs, ({ indicators: { queries = 0 } }) => queries > 0),
    "unequal-lengths": affectedMethods(runs, (run) => lengthOf(run) < longest[run.instance]),
    "own-aspirations":
      figures.definition.decisionMaker.kind === "reference-vector" && affectedMethods(runs, isStandingStill),
  });
}

/** Every instance of a script has the same aspirations, and closeness to them does not depend on its weights. */
function identicalPairs({ definition, given, comparisons }: StudyFigures): string[][] {
  if (!modelOf(definition.decisionMaker).ignoresValue) return [];
  const indicators: string[] = verdictIndicators({ definition, given });
  const repeated = comparisons
    .filter((comparison) => indicators.includes(comparison.indicator) && significantSign(comparison) !== 0)
    .filter(({ meanDifference = 0, sdDifference = Infinity }) => sdDifference < 1e-6 * Math.abs(meanDifference));
  return [...new Map(repeated.map(({ methods }) => [JSON.stringify(methods), methods])).values()];
}
