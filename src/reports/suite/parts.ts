import { modelOf } from "../../adm/models/kinds.js";
import type { Model } from "../../adm/models/model.js";
import { margin } from "../../api/numbers.js";
import type { Listening, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { counted } from "../../api/words.js";
import { inSentence } from "../report.js";

/** The rows of one decision maker. */
export interface RowGroup {
  decisionMaker: string;
  model: Model;
  rows: SuiteRow[];
}

/** The placebo comes last. */
export function groupsOf({ rows, studyDefinitions }: SuiteFindings): RowGroup[] {
  const models = new Map(rows.map((row, place) => [row.decisionMaker, modelOf(studyDefinitions[place].decisionMaker)]));
  return [...models]
    .map(([decisionMaker, model]) => ({
      decisionMaker,
      model,
      rows: rows.filter((row) => row.decisionMaker === decisionMaker),
    }))
    .sort((a, b) => Number(a.model.isPlacebo ?? false) - Number(b.model.isPlacebo ?? false));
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
export function outcomeOf({ interval }: Listening): "gain" | "loss" | "none" | "untested" {
  if (!interval) return "untested";
  return interval.low > 0 ? "gain" : interval.high < 0 ? "loss" : "none";
}

/** A difference of shares, in percentage points. */
export function points(difference: number): string {
  return margin({ style: "percent" }, difference);
}

/** "dtlz2 (3)", with its number of objectives. */
export function problemInWords({ title, objectiveCount }: { title: string; objectiveCount: number }): string {
  return `${title} (${objectiveCount})`;
}
