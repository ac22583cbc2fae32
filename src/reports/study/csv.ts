import { stringify } from "csv-stringify/sync";
import type { Results } from "../../studies/results.js";

const FIGURES = [
  "value",
  "relativeValue",
  "volume",
  "poolSize",
  "volumeError",
  "relativeVolume",
  "evaluations",
] as const;

/** A row for each method, instance and iteration. Numbers read back exactly; a figure that does not apply is empty. */
export function resultsCsv({ study, runs }: Results): string {
  const weights = study.definition.objectives.map((_, axis) => `weight${axis + 1}`);
  const head = [
    "method",
    "instance",
    "iteration",
    ...FIGURES,
    "searchTruncated",
    "runStatus",
    "optimumSource",
    ...weights,
  ];
  const parts = runs.map(({ method, instance, status, steps }) =>
    stringify(
      steps.map((step, index) => [
        asText(method),
        instance,
        index + 1,
        ...FIGURES.map((figure) => step[figure]),
        String(step.truncated),
        status,
        study.optimumSource,
        ...study.instances[instance - 1].weights,
      ]),
    ),
  );
  return stringify([head]) + parts.join("");
}

/** An apostrophe keeps a spreadsheet from running a name as a formula. csv-stringify's own would also mark negative numbers. */
function asText(name: string): string {
  return /^\s*[=+\-@]/.test(name) ? `'${name}` : name;
}
