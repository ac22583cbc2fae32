import type { Ranking, SuiteCell, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { VERSION } from "../../package-files.js";
import { statisticsIn } from "../study/summary.js";
import { isPlacebo, rankedGroups } from "./groups.js";
import { listeningOf } from "./listening.js";
import type { SuiteNote } from "./notes.js";
import { suiteCautions, suiteRemarks } from "./notes.js";
import { rankingOf } from "./rankings.js";
import type { ScoredStudy, SuiteResults } from "./results.js";
import { methodsThat } from "./results.js";

interface SuiteAnalysis {
  figures: Omit<SuiteFindings, "cautions" | "notes" | "studyDefinitions">;
  notes: SuiteNote[];
}

export function analyseSuite(results: SuiteResults): SuiteAnalysis {
  const { suite, indicator, given, methods, studies } = results;
  const groups = rankedGroups(studies);
  const rankings = groups.map((group) => rankingOf(group, results));
  const baselines = methodsThat(results, ({ isBaseline }) => isBaseline);
  const rivals = methodsThat(results, ({ isRival }) => isRival);
  const reference = given?.reference ?? defaultReference(rankings, baselines, results);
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
    baselines,
    rivals: rivals.length > 0 ? rivals : undefined,
    rows: studies.map((study): SuiteRow => {
      const { name, title, problem, label, objectiveCount, decisionMaker, valueFunction, instanceCount } = study;
      const heading = { problem, label, objectiveCount, decisionMaker, valueFunction, instanceCount };
      return { study: name, title, ...heading, methods: cellsOf(study, indicator, reference) };
    }),
    rankings,
    listening: groups.flatMap((group) => listeningOf(group, results)),
    deletedStudies: suite.deletedStudies,
  };
  return { figures, notes: [...suiteCautions(results, rankings), ...suiteRemarks(results)] };
}

/** The user's own method where just one is ranked, and otherwise the best. Among equal ranks, a name must not decide. */
function defaultReference(rankings: Ranking[], baselines: string[], results: SuiteResults): string | undefined {
  const ranked = results.methods.filter((method) =>
    results.studies.some((study) => study.ranked.includes(method) && (rankings.length === 0 || !isPlacebo(study))),
  );
  const candidates = ranked.filter((method) => !baselines.includes(method));
  if (candidates.length === 1) return candidates[0];
  const { better } = FIGURES[results.indicator];
  const ordered = rankings.find(({ methods }) => methods.length > 0)?.methods ?? [];
  const [best] = ordered.toSorted((a, b) => a.meanRank - b.meanRank || better * (b.mean - a.mean));
  return best?.name ?? ranked.at(0) ?? results.methods.at(0);
}

function cellsOf({ figures }: ScoredStudy, indicator: FigureName, reference: string | undefined): SuiteCell[] {
  return figures.methods.map((method) => {
    const { name, failedRuns } = method;
    const { count = 0, mean, sd } = statisticsIn(method, indicator) ?? {};
    const test = figures.comparisons.find(
      (comparison) =>
        comparison.indicator === indicator &&
        comparison.pairs > 0 &&
        name !== reference &&
        comparison.methods.every((one) => one === name || one === reference),
    );
    const sign = test && (test.ahead === undefined ? "=" : test.ahead === name ? "+" : "-");
    return { name, runs: count, failedRuns, mean, sd, sign, adjustedPValue: test?.adjustedPValue };
  });
}
