import type { Cell, Row, SuiteFindings } from "../api/suite-summary.js";
import { FIGURES, type FigureName } from "../indicators/table.js";
import { VERSION } from "../package-files.js";
import { shownSign } from "../statistics/paired.js";
import { statisticsIn } from "../studies/summary.js";
import { byDecisionMaker } from "./blocks.js";
import { listeningOf } from "./listening.js";
import { suiteCautions, suiteNotes } from "./notes.js";
import { rankingOf } from "./rankings.js";
import type { Entry, SuiteResults } from "./results.js";
import { titlesOf } from "./titles.js";

export function summariseSuite(results: SuiteResults): SuiteFindings {
  const { suite, indicator, given, methods, baselines, entries } = results;
  const groups = [...byDecisionMaker(entries)];
  const rankings = groups.map(([name, own]) => rankingOf(name, own, results));
  const others = methods.filter((method) => !baselines.includes(method));
  const best = rankings.flatMap((ranking) => ranking.methods).at(0)?.name;
  const reference = given?.reference ?? (others.length === 1 ? others[0] : (best ?? methods.at(0)));
  const titles = titlesOf(suite.studies);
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
    rows: entries.map((entry, place): Row => {
      const { name, progress: _, ...study } = entry.study;
      return { study: name, title: titles[place], ...study, methods: cellsOf(entry, indicator, reference) };
    }),
    rankings,
    listening: groups.flatMap(([name, own]) => listeningOf(name, own, results)),
    deletedStudies: suite.deletedStudies,
  };
  const cautions = suiteCautions(results, rankings);
  const notes = [...cautions, ...suiteNotes(results)];
  return { ...figures, cautions, notes, studyDefinitions: entries.map(({ definition }) => definition) };
}

function cellsOf({ findings }: Entry, indicator: FigureName, reference: string | undefined): Cell[] {
  return findings.methods.map((method) => {
    const { name, failedRuns } = method;
    const { count = 0, mean, sd } = statisticsIn(method, indicator) ?? {};
    const test = findings.comparisons.find(
      ({ methods, pairs }) =>
        pairs > 0 && name !== reference && methods.every((own) => own === name || own === reference),
    );
    const lead = test && shownSign(test) * FIGURES[indicator].better * (test.methods[0] === name ? 1 : -1);
    const sign = lead === undefined ? undefined : "-=+"[lead + 1];
    return { name, runs: count, failedRuns, mean, sd, sign, adjustedPValue: test?.adjustedPValue };
  });
}
