import type { MeasuredRun, Results } from "../../analysis/study/results.js";
import { byMethod } from "../../analysis/study/results.js";
import type { Indicator } from "../../indicators/table.js";
import { INDICATORS } from "../../indicators/table.js";
import { asText, type CsvCell, csvLines } from "../csv.js";

const OF_STEP = [
  "value",
  "relativeValue",
  "volume",
  "poolSize",
  "volumeError",
  "relativeVolume",
  "evaluations",
] as const;

type Column = [name: string, cellsOf: (run: MeasuredRun) => (string | number | boolean | undefined)[]];

const OF_INDICATORS = Object.entries<Indicator>(INDICATORS).flatMap(([name, { byIteration }]): Column[] =>
  byIteration ? [[name, byIteration]] : [],
);
/** Where the released columns end. Those of later indicators follow `phase`, so that none has moved. */
const RELEASED = OF_INDICATORS.findIndex(([name]) => name === "rHv") + 1;
const AFTER_WEIGHTS: Column[] = [
  ...OF_INDICATORS.slice(0, RELEASED),
  ["closenessEstimated", ({ steps }) => steps.map(({ closeness }) => closeness?.isEstimate)],
  ["phase", ({ steps }) => steps.map(({ phase }) => phase)],
  ...OF_INDICATORS.slice(RELEASED),
];

export function resultsHead(objectiveCount: number): string[] {
  const weights = Array.from({ length: objectiveCount }, (_, axis) => `weight${axis + 1}`);
  const first = ["method", "instance", "iteration", ...OF_STEP, "searchTruncated", "runStatus", "optimumSource"];
  return [...first, ...weights, ...AFTER_WEIGHTS.map(([name]) => name)];
}

/** A line for each iteration of a run, after its method. No cell here needs quoting, so the slow CSV writer is not used. */
function iterationLines({ study }: Results, run: MeasuredRun, objectiveCount: number): string[] {
  const { weights } = study.instances[run.instance - 1];
  const padded = Array.from({ length: objectiveCount }, (_, axis) => weights[axis]);
  const ofRun = [run.status, study.optimumSource, ...padded].join();
  const columns = AFTER_WEIGHTS.map(([, cellsOf]) => cellsOf(run));
  return run.steps.map((step, index) => {
    const [first, last] = [OF_STEP.map((figure) => step[figure]), columns.map((cells) => cells[index])];
    return `${run.instance},${index + 1},${first.join()},${step.truncated},${ofRun},${last.join()}`;
  });
}

/** Every run's lines, each between the cells of `before` and `after`. `objectiveCount` is that of the head, which may have more weights. */
export function resultLines(
  results: Results,
  objectiveCount: number,
  before: CsvCell[] = [],
  after: CsvCell[] = [],
): string {
  const end = after.length > 0 ? `,${csvLines([after])}` : "\n";
  return [...byMethod(results.runs)]
    .flatMap(([method, runs]) => {
      const start = csvLines([[...before, asText(method)]]).slice(0, -1);
      return runs.flatMap((run) =>
        iterationLines(results, run, objectiveCount).map((line) => `${start},${line}${end}`),
      );
    })
    .join("");
}

/** A row for each method, instance and iteration. */
export function resultsCsv(results: Results): string {
  const k = results.study.definition.ideal.length;
  return csvLines([resultsHead(k)]) + resultLines(results, k);
}
