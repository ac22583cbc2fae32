import { type OfStudy, resultsOf } from "../studies/results.js";
import { summarise } from "../studies/summary.js";
import { summaryLatex } from "./latex.js";
import { summaryMarkdown } from "./markdown.js";
import { resultsCsv } from "./study/csv.js";

const SUMMARY_FORMATS = { json: JSON.stringify, markdown: summaryMarkdown, latex: summaryLatex };

export const tasks = {
  summary: (input: OfStudy & { format: keyof typeof SUMMARY_FORMATS }): string =>
    SUMMARY_FORMATS[input.format](summarise(resultsOf(input, "horizon"))),
  results: (input: OfStudy): string => resultsCsv(resultsOf(input, "all")),
};
