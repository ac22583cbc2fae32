import { bestSoFar, effortSoFar, worthOf } from "../../indicators/track.js";
import type { Results, Run } from "../../studies/results.js";
import { asText, type CsvCell, csvLines } from "../csv.js";

const FIGURES = [
  "value",
  "relativeValue",
  "volume",
  "poolSize",
  "volumeError",
  "relativeVolume",
  "evaluations",
] as const;
/** These follow the weights, so that no released column has moved. */
const LATER = [
  "anytimeAccuracy",
  "finalAccuracy",
  "pointsSeen",
  "queries",
  "phi",
  "rIgd",
  "rHv",
  "closenessEstimated",
  "phase",
];

export function resultsHead(objectiveCount: number): string[] {
  const weights = Array.from({ length: objectiveCount }, (_, axis) => `weight${axis + 1}`);
  return [
    "method",
    "instance",
    "iteration",
    ...FIGURES,
    "searchTruncated",
    "runStatus",
    "optimumSource",
    ...weights,
    ...LATER,
  ];
}

/** A row for each iteration of a run. `objectiveCount` is that of the head, which may have more weights than this study. */
export function resultRows({ study }: Results, run: Run, objectiveCount: number): CsvCell[][] {
  const { weights } = study.instances[run.instance - 1];
  const [best, effort] = [bestSoFar(run), effortSoFar(run)];
  let area = 0;
  return run.steps.map((step, index) => {
    area += best[index];
    return [
      asText(run.method),
      run.instance,
      index + 1,
      ...FIGURES.map((figure) => step[figure]),
      String(step.truncated),
      run.status,
      study.optimumSource,
      ...Array.from({ length: objectiveCount }, (_, axis) => weights[axis]),
      area / (index + 1),
      worthOf(step),
      effort[index].pointsSeen,
      effort[index].queries,
      step.phi,
      step.rIgd,
      step.rHv,
      (step.phi ?? step.rHv) === undefined ? undefined : String(step.isClosenessEstimated),
      step.phase,
    ];
  });
}

/** A row for each method, instance and iteration. */
export function resultsCsv(results: Results): string {
  const k = results.study.definition.ideal.length;
  return csvLines([resultsHead(k)]) + results.runs.map((run) => csvLines(resultRows(results, run, k))).join("");
}
