import type { SuiteCell, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { VERSION } from "../../package-files.js";
import { shownSign } from "../../statistics/paired.js";
import { statisticsIn } from "../study/summary.js";
import { byDecisionMaker } from "./blocks.js";
import { listeningOf } from "./listening.js";
import type { SuiteNote } from "./notes.js";
import { suiteCautions, suiteRemarks } from "./notes.js";
import { rankingOf } from "./rankings.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

export interface SuiteAnalysis {
  figures: Omit<SuiteFindings, "cautions" | "notes" | "studyDefinitions">;
  notes: SuiteNote[];
}

export function analyseSuite(results: SuiteResults): SuiteAnalysis {
  const { suite, indicator, given, methods, baselines, studies } = results;
  const groups = [...byDecisionMaker(studies)];
  const rankings = groups.map(([name, own]) => rankingOf(name, own, results));
  const others = methods.filter((method) => !baselines.includes(method));
  const best = rankings.flatMap((ranking) => ranking.methods).at(0)?.name;
  const reference = given?.reference ?? (others.length === 1 ? others[0] : (best ?? methods.at(0)));
  const progress = suite.progress.filter(({ method }) => methods.includes(method));
  const figures = {
    name: suite.name,
    version: VERSION,
    label: suite.label,
    indicator,
    reference,
    given,
    complete:
      progress.length > 0 &&
      suite.deletedStudies.length === 0 &&
      progress.every(({ active, missing }) => active + missing === 0),
    methods,
    rows: studies.map((study): SuiteRow => {
      const { name, title, problem, label, objectiveCount, decisionMaker, instanceCount } = study;
      const place = { problem, label, objectiveCount, decisionMaker, instanceCount };
      return { study: name, title, ...place, methods: cellsOf(study, indicator, reference) };
    }),
    rankings,
    listening: groups.flatMap(([name, own]) => listeningOf(name, own, results)),
    deletedStudies: suite.deletedStudies,
  };
  return { figures, notes: [...suiteCautions(results, rankings), ...suiteRemarks(results)] };
}

function cellsOf({ figures }: ScoredStudy, indicator: FigureName, reference: string | undefined): SuiteCell[] {
  return figures.methods.map((method) => {
    const { name, failedRuns } = method;
    const { count = 0, mean, sd } = statisticsIn(method, indicator) ?? {};
    const test = figures.comparisons.find(
      ({ methods, pairs }) =>
        pairs > 0 && name !== reference && methods.every((own) => own === name || own === reference),
    );
    const lead = test && shownSign(test) * FIGURES[indicator].better * (test.methods[0] === name ? 1 : -1);
    const sign = lead === undefined ? undefined : "-=+"[lead + 1];
    return { name, runs: count, failedRuns, mean, sd, sign, adjustedPValue: test?.adjustedPValue };
  });
}
