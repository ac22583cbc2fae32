import { readSnapshot } from "../../store/store.js";
import { type OfSuite, readStudies } from "../../suites/results.js";
import { asText, csvLines } from "../csv.js";
import { resultRows, resultsHead } from "../study/csv.js";

const HEAD = ["study", "problem", "objectiveCount", "decisionMaker"];

/** The rows of every study's results.csv, each after what places its study in the suite. */
export function suiteCsv({ file, ...input }: OfSuite): string {
  const widest = ({ studies }: { studies: { objectiveCount: number }[] }): number =>
    Math.max(0, ...studies.map(({ objectiveCount }) => objectiveCount));
  const { suite, parts } = readSnapshot(file, (tables) =>
    readStudies(tables, input, "all", (results, { name, problem, label, objectiveCount, decisionMaker }, whole) => {
      const place = [asText(name), asText(label ?? problem ?? name), objectiveCount, decisionMaker];
      const k = widest(whole);
      return results.runs.map((run) => csvLines(resultRows(results, run, k).map((row) => [...place, ...row]))).join("");
    }),
  );
  return csvLines([[...HEAD, ...resultsHead(widest(suite))]]) + parts.join("");
}
