import { modelOf } from "../../adm/models/kinds.js";
import type { Model } from "../../adm/models/model.js";
import type { PersonModel } from "../../analysis/suite/groups.js";
import { byPersonModel, personModelOf } from "../../analysis/suite/groups.js";
import type { Listening, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { margin } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { inSentence } from "../report.js";

/** The rows of one decision maker and value function. */
export interface RowGroup extends PersonModel {
  model: Model;
  rows: SuiteRow[];
}

/** The placebo comes last. */
export function groupsOf({ rows, studyDefinitions }: SuiteFindings): RowGroup[] {
  return byPersonModel(rows)
    .map((group) => ({
      ...personModelOf(group[0]),
      model: modelOf(studyDefinitions[rows.indexOf(group[0])].decisionMaker),
      rows: group,
    }))
    .sort((a, b) => Number(a.model.isPlacebo ?? false) - Number(b.model.isPlacebo ?? false));
}

/** "smooth-front", or "smooth-front with linear values" where a suite has several value functions. */
export function personInWords({ decisionMaker, valueFunction }: PersonModel): string {
  return valueFunction === undefined ? decisionMaker : `${decisionMaker} with ${valueFunction} values`;
}

/** "anytime accuracy within 10 iterations". */
export function topicOf({ indicator, studyDefinitions, given }: SuiteFindings): string {
  const [horizon, ...others] = new Set(studyDefinitions.map((definition) => inForce({ definition, given }).horizon));
  if (indicator === "iterationsToTarget" || horizon === undefined) return inSentence(indicator);
  return `${inSentence(indicator)} within ${others.length > 0 ? "each study's horizon" : counted(horizon, "iteration")}`;
}

/** How many of the rows give a method each sign: +, − and =. */
export function signCounts(rows: SuiteRow[], method: string): number[] {
  return [..."+-="].map(
    (sign) => rows.filter(({ methods }) => methods.some((cell) => cell.name === method && cell.sign === sign)).length,
  );
}

/** What a gain's interval shows. */
export function gainStatus({ interval }: Listening): "gain" | "loss" | "none" | "untested" {
  if (!interval) return "untested";
  return interval.low > 0 ? "gain" : interval.high < 0 ? "loss" : "none";
}

/** A difference of shares, in percentage points. */
export function percentagePoints(difference: number): string {
  return margin({ style: "percent" }, difference);
}

/** "dtlz2 (3)", with its number of objectives. */
export function problemInWords({ title, objectiveCount }: { title: string; objectiveCount: number }): string {
  return `${title} (${objectiveCount})`;
}
