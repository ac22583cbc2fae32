import { type OfResults, resultsOf } from "../studies/reading.js";
import { summarise } from "../studies/summary.js";
import { type OfSuite, suiteResultsOf } from "../suites/results.js";
import { summariseSuite } from "../suites/summary.js";
import { type Format, inFormat } from "./formats.js";
import { resultsCsv } from "./study/csv.js";
import { studyReport } from "./study/report.js";
import { suiteCsv } from "./suite/csv.js";
import { suiteReport } from "./suite/report.js";

export const tasks = {
  summary(input: OfResults & { format: Format }): string {
    const findings = summarise(resultsOf(input));
    return inFormat(input.format, findings, studyReport(findings));
  },
  results: (input: OfResults): string => resultsCsv(resultsOf(input)),
  suiteSummary(input: OfSuite & { format: Format }): string {
    const findings = summariseSuite(suiteResultsOf(input));
    return inFormat(input.format, findings, suiteReport(findings));
  },
  suiteResults: suiteCsv,
};
