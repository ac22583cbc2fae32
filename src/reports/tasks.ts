import { type OfResults, resultsOf } from "../studies/reading.js";
import { summarise } from "../studies/summary.js";
import { type Format, inFormat } from "./formats.js";
import { resultsCsv } from "./study/csv.js";
import { studyReport } from "./study/report.js";

export const tasks = {
  summary(input: OfResults & { format: Format }): string {
    const findings = summarise(resultsOf(input));
    return inFormat(input.format, findings, studyReport(findings));
  },
  results: (input: OfResults): string => resultsCsv(resultsOf(input)),
};
