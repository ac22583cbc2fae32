import type { MeasuredRun, Results } from "../../analysis/study/results.js";
import { byMethod } from "../../analysis/study/results.js";
import { bestSoFar, clippedValue, effortSoFar } from "../../indicators/track.js";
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

/** A line for each iteration of a run, after its method. No cell here needs quoting, so the slow CSV writer is not used. */
function iterationLines({ study }: Results, run: MeasuredRun, objectiveCount: number): string[] {
  const { weights } = study.instances[run.instance - 1];
  const ofRun = [
    run.status,
    study.optimumSource,
    ...Array.from({ length: objectiveCount }, (_, axis) => weights[axis]),
  ].join();
  const [best, effort] = [bestSoFar(run), effortSoFar(run)];
  let area = 0;
  return run.steps.map((step, index) => {
    const { phi, rIgd, rHv, isEstimate } = step.closeness ?? {};
    area += best[index];
    return [
      run.instance,
      index + 1,
      ...FIGURES.map((figure) => step[figure]),
      step.truncated,
      ofRun,
      area / (index + 1),
      clippedValue(step),
      effort[index].pointsSeen,
      effort[index].queries,
      phi,
      rIgd,
      rHv,
      (phi ?? rHv) === undefined ? undefined : isEstimate,
      step.phase,
    ].join();
  });
}

/** Every run's lines, each after the cells of `prefix`. `objectiveCount` is that of the head, which may have more weights. */
export function resultLines(results: Results, objectiveCount: number, prefix: CsvCell[] = []): string {
  return [...byMethod(results.runs)]
    .flatMap(([method, runs]) => {
      const start = csvLines([[...prefix, asText(method)]]).slice(0, -1);
      return runs.flatMap((run) => iterationLines(results, run, objectiveCount).map((line) => `${start},${line}\n`));
    })
    .join("");
}

/** A row for each method, instance and iteration. */
export function resultsCsv(results: Results): string {
  const k = results.study.definition.ideal.length;
  return csvLines([resultsHead(k)]) + resultLines(results, k);
}
