import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import { listedEntries } from "../../analysis/benchmark/summary.js";
import { targetScore } from "../../indicators/regret.js";
import { asText, csvLines } from "../csv.js";

/** A row for each ended run. Its `targetScore` is from 0 to 1, and an entry's score is 100 times their mean. */
export function benchmarkCsv(results: BenchmarkResults): string {
  const { rules, digest } = results.benchmark;
  const regrets = Array.from({ length: rules.maxIterations }, (_, index) => `regret${index + 1}`);
  const head = ["entry", "isReference", "answers", "run", "problem", "objectiveCount", "valueFunction", "status"];
  const rows = listedEntries(results).flatMap(({ name, isReference, answers, runs }) =>
    runs.map(({ run, regrets, failure }) => {
      const { problem, objectiveCount, valueFunction } = results.instances[run - 1];
      const entry = [asText(name), String(isReference), answers];
      const place = [run, asText(problem), objectiveCount, valueFunction.kind];
      return [
        ...entry,
        ...place,
        failure === undefined ? "finished" : "failed",
        targetScore(regrets),
        ...regrets,
        digest,
      ];
    }),
  );
  return csvLines([[...head, "targetScore", ...regrets, "digest"], ...rows]);
}
