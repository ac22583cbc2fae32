import type { Results } from "../../analysis/study/results.js";
import type { Suite, SuiteStudy } from "../../api/suites.js";
import { asText, csvLines } from "../csv.js";
import { resultLines, resultsHead } from "../study/csv.js";

function mostObjectives({ studies }: Suite): number {
  return Math.max(0, ...studies.map(({ objectiveCount }) => objectiveCount));
}

export function suiteCsvHead(suite: Suite): string {
  const last = suite.studies.some(({ valueFunction }) => valueFunction) ? ["valueFunction"] : [];
  return csvLines([
    ["study", "problem", "objectiveCount", "decisionMaker", ...resultsHead(mostObjectives(suite)), ...last],
  ]);
}

/** The rows of one study's results.csv, each after what places the study in the suite. */
export function suiteCsvLines(results: Results, study: SuiteStudy, suite: Suite): string {
  const { name, problem, label, objectiveCount, decisionMaker, valueFunction } = study;
  const labels = [asText(name), asText(label ?? problem ?? name), objectiveCount, decisionMaker];
  return resultLines(results, mostObjectives(suite), labels, valueFunction ? [valueFunction] : []);
}
