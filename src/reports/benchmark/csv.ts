import { partKeysOf } from "../../analysis/benchmark/parts.js";
import { type BenchmarkResults, listedEntries } from "../../analysis/benchmark/results.js";
import { targetScore } from "../../indicators/regret.js";
import { asText, csvLines } from "../csv.js";

/** A row for each ended run. Its `targetScore` is from 0 to 1, and an entry's score is 100 times their mean. */
export function benchmarkCsv(results: BenchmarkResults): string {
  const { rules, digest } = results.benchmark;
  const head = [
    ...["entry", "isReference", "answers", "run", "problem", "objectiveCount", "valueFunction", "status"],
    "targetScore",
    ...Array.from({ length: rules.maxIterations }, (_, index) => `regret${index + 1}`),
    ...["digest", "model", "noise", "isBaseline", "warnings", "ifConverged", "ifBestEvaluatedShown"],
  ];
  const rows = listedEntries(results).flatMap(({ name, isReference, isBaseline = false, answers, runs, headroom }) =>
    runs.map(({ run, regrets, failure, warnings }) => {
      const { problem, objectiveCount, valueFunction, model, noise } = partKeysOf(results.instances[run - 1], rules);
      const status = failure === undefined ? "finished" : "failed";
      return [
        ...[asText(name), String(isReference), answers, run, asText(problem), objectiveCount, valueFunction, status],
        targetScore(regrets),
        ...regrets,
        ...[digest, model, noise, String(isBaseline), warnings && asText(warnings.join(" "))],
        headroom?.ifConverged[run - 1],
        headroom?.ifBestEvaluatedShown?.[run - 1],
      ];
    }),
  );
  return csvLines([head, ...rows]);
}
