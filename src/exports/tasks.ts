import { type Format, inFormat } from "../reports/formats.js";
import { resultsCsv } from "../reports/study/csv.js";
import { studyReport, summarise } from "../reports/study/report.js";
import { suiteReport, summariseSuite } from "../reports/suite/report.js";
import { readSnapshot } from "../store/store.js";
import { type OfResults, resultsOf } from "../studies/reading.js";
import { loadSuiteWithCsv, type OfSuite, suiteResultsOf } from "../suites/results.js";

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
  suiteResults: ({ file, ...query }: OfSuite): string =>
    readSnapshot(file, (tables) => loadSuiteWithCsv(tables, query).csv),
};
