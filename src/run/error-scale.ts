import { fitLogScale } from "../adm/queries/error-scale.js";
import type { ScoreScale } from "../adm/queries/judgement.js";
import { randomFor } from "../adm/random.js";
import { formulaOf } from "../adm/values/kinds.js";
import type { Valuation } from "../adm/values/valuation.js";
import { invalid } from "../api/refusal.js";
import type { SessionRequest, Settings } from "../api/settings.js";
import { personOf } from "./person.js";

export function scaleOf({ valueFunction }: Settings, { tie }: Valuation): ScoreScale {
  return { logarithmic: formulaOf(valueFunction).logarithmic, tie };
}

/** The scale of errors that gives the settings' `errorRate`, on the minimised rows of a front or else in the box. */
export function errorScaleOf(settings: Settings, front?: number[][]): Settings["errorScale"] {
  const errorRate = settings.decisionMaker.imperfections?.errorRate;
  if (!errorRate) return undefined;
  const { truth } = personOf(settings);
  const random = randomFor(settings.seed, "errorScale");
  const logarithm = fitLogScale(truth, scaleOf(settings, truth), errorRate, random, front);
  return { value: printable(logarithm), logarithm, errorRate };
}

/** A scale that a request brings, as a rule from another session's settings. */
export function givenErrorScale(
  settings: Settings,
  given: NonNullable<SessionRequest["errorScale"]>,
): Settings["errorScale"] {
  const errorRate = settings.decisionMaker.imperfections?.errorRate;
  const refuse = (complaint: string): Error =>
    invalid("/errorScale", `errorScale ${complaint}. Leave errorScale out, and it follows from errorRate.`);
  if (!errorRate) throw refuse("has no use without decisionMaker.imperfections.errorRate");
  if ((given.errorRate ?? errorRate) !== errorRate)
    throw refuse(`was fitted to an errorRate of ${given.errorRate}, not ${errorRate}`);
  const ofValue = given.value === undefined ? undefined : Math.log(given.value);
  const logarithm = given.logarithm ?? ofValue;
  if (logarithm === undefined) throw refuse("needs a value or its logarithm");
  // Some clients round what they send.
  if (Math.abs((ofValue ?? logarithm) - logarithm) > 1e-3) throw refuse("has a value and a logarithm that disagree");
  return { value: given.value ?? printable(logarithm), logarithm, errorRate };
}

function printable(logarithm: number): number | undefined {
  return Math.abs(logarithm) < 690 ? Math.exp(logarithm) : undefined;
}
