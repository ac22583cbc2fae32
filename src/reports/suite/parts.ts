import { modelOf } from "../../adm/models/kinds.js";
import type { Model } from "../../adm/models/model.js";
import { margin } from "../../api/numbers.js";
import type { Listening, Row, SuiteFindings } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { counted } from "../../api/words.js";
import { inSentence } from "../report.js";

/** The rows of one decision maker. */
export interface Group {
  decisionMaker: string;
  model: Model;
  rows: Row[];
}

/** The placebo comes last. */
export function groupsOf({ rows, studyDefinitions }: SuiteFindings): Group[] {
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
export function signCounts(rows: Row[], method: string): number[] {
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
