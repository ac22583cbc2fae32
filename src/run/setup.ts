import { randomInt } from "node:crypto";
import type { DecisionMaker } from "../adm/decision-maker.js";
import { LIMITS } from "../api/limits.js";
import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { SessionRequest, Settings } from "../api/settings.js";
import { warningsAboutFront } from "../input/front-warnings.js";
import { highest } from "../lists.js";
import { nondominatedRows } from "../problems/dominance.js";
import { errorScaleOf, givenErrorScale } from "./error-scale.js";
import { personOf } from "./person.js";
import { scoresOf, warningsAbout } from "./rows.js";
import { resolveSettings } from "./settings.js";
import type { Setup } from "./state.js";

/** A new session's settings and optimum, with warnings about its front after those that reading it gave. */
export function setUp(request: SessionRequest, known: Notice[] = []): Setup & { warnings: Notice[] } {
  const settings = resolveSettings(request, request.seed ?? randomInt(LIMITS.seed + 1));
  const decisionMaker = personOf(settings);
  const rows = request.paretoFront?.map((row) => decisionMaker.space.flip(row));
  const setup = withOptimum(decisionMaker, settings, request.optimalValue, rows);
  const errorScale = request.errorScale ? givenErrorScale(settings, request.errorScale) : errorScaleOf(settings, rows);
  const doubts = request.paretoFront ? reviewOf(settings, request.paretoFront) : [];
  const isNew = (doubt: Notice): boolean => known.every(({ code }) => code !== doubt.code);
  return {
    ...setup,
    settings: { ...setup.settings, errorScale },
    warnings: [...known, ...doubts.filter(isNew)],
  };
}

/** Every warning about a front, whose rows are in the user's signs. */
export function reviewOf(settings: Settings, paretoFront: number[][]): Notice[] {
  const decisionMaker = personOf(settings);
  const kept = new Set(nondominatedRows(settings, paretoFront));
  // A dominated row does not count, wherever it lies. The ideal holds its place, so that the others keep their numbers.
  const rows = paretoFront.map((row) => decisionMaker.space.flip(kept.has(row) ? row : settings.ideal));
  return [...warningsAbout(decisionMaker, settings, rows), ...warningsAboutFront(settings, paretoFront, [...kept])];
}

function withOptimum(
  decisionMaker: DecisionMaker,
  settings: Settings,
  optimalValue?: number,
  rows?: number[][],
): Setup {
  if (optimalValue !== undefined && rows) {
    throw invalid("/optimalValue", "optimalValue and paretoFront both give the optimum. Send one of them.");
  }
  if (optimalValue !== undefined) {
    return {
      settings: { ...settings, optimalValue },
      optimumScore: decisionMaker.truth.scoreOfValue(optimalValue),
    };
  }
  if (rows) {
    const optimum = optimumAmong(decisionMaker, rows);
    return { settings: { ...settings, optimalValue: optimum.optimalValue }, optimumScore: optimum.optimumScore };
  }
  if (settings.stop.targetValue !== undefined) {
    throw invalid(
      "/stop/targetValue",
      "stop.targetValue is a share of the optimum. Send optimalValue or paretoFront with it.",
    );
  }
  return { settings };
}

/** The optimum among minimised rows. Its value is left out where it underflows; its score still serves. */
export function optimumAmong(
  { truth }: DecisionMaker,
  rows: number[][],
): { optimumScore: number; optimalValue?: number } {
  const optimumScore = highest(scoresOf(truth, rows, "paretoFront")) ?? 0;
  if (truth.relative(optimumScore, optimumScore) === undefined) {
    throw invalid(
      "/paretoFront",
      "No row of paretoFront has a positive value, so it gives no optimum. Check the nadir and the signs.",
    );
  }
  const value = truth.value(optimumScore);
  return { optimumScore, optimalValue: value > 1e-300 ? value : undefined };
}
