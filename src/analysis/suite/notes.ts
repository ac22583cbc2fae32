import type { Progress } from "../../api/studies.js";
import type { Ranking } from "../../api/suite-summary.js";
import type { MethodSummary } from "../../api/summary.js";
import { inForce, knowsFront } from "../../api/summary.js";
import type { FigureName } from "../../indicators/table.js";
import { groupedBy, sum } from "../../lists.js";
import { describe } from "../../statistics/describe.js";
import { hasTooFewPairs, pairsNeeded } from "../../statistics/paired.js";
import { isCaution, notesFrom } from "../notes.js";
import { rankedComparisons } from "../study/comparisons.js";
import { unequalMeans } from "../study/effort.js";
import type { StudyNote } from "../study/summary.js";
import { type Block, rankable } from "./blocks.js";
import { isPlacebo, rankedGroups } from "./groups.js";
import { controlsOf, gainIndicator } from "./listening.js";
import type { ScoredStudy, SuiteResults } from "./results.js";
import { methodsThat } from "./results.js";

export type SuiteNote = ReturnType<typeof suiteCautions | typeof suiteRemarks>[number];

/** Remarks of a study that a suite raises to a caution. */
const RAISED_TO_CAUTION = ["unequal-effort"];
/** Remarks of a study that a suite makes for itself, or that are about what it does not show. */
const SUPERSEDED = ["no-runs", "options-given", "runs-left-out", "too-few-pairs", "phi-alone"];

/** What undermines a suite's verdict. */
export function suiteCautions(results: SuiteResults, rankings: Ranking[]) {
  const { suite, indicator, methods } = results;
  const withProgress = (test: (runs: Progress) => boolean) => {
    const progress = suite.progress.filter((runs) => methods.includes(runs.method) && test(runs));
    return progress.length > 0 && { methods: progress.map(({ method }) => method), progress };
  };
  const leads = rankings.flatMap((ranking) =>
    ranking.pairs
      .filter(({ withheld }) => withheld === "lead-unconfirmed")
      .map(({ methods }) => ({ ranking, methods })),
  );
  return notesFrom("caution", {
    studies: mergedByCode(results, ({ notes }) =>
      notes.filter((note) => isCaution(note) || RAISED_TO_CAUTION.includes(note.code)),
    ),
    "phi-alone": indicator.endsWith("phi") && {},
    "lead-unconfirmed": leads.length > 0 && { methods: [...new Set(leads.flatMap((lead) => lead.methods))], leads },
    "runs-failed": withProgress(({ failed }) => failed > 0),
    "studies-deleted": suite.deletedStudies.length > 0 && { names: suite.deletedStudies },
    "suite-incomplete": withProgress(({ active, missing }) => active + missing > 0),
  });
}

/** What else a reader must know. */
export function suiteRemarks(results: SuiteResults) {
  const { studies, given, indicator, methods } = results;
  const baselines = methodsThat(results, knowsFront);
  const isMixed = new Set(methods.map((method) => baselines.includes(method))).size > 1;
  const groups = rankedGroups(studies);
  const merged = (by: FigureName): Block[] =>
    groups.flatMap((group) => rankable(group, by).blocks).filter((block) => block.length > 1);
  const [inRanks, inGains] = [merged(indicator), studies.some(isPlacebo) ? merged(gainIndicator(indicator)) : []];
  const unpaired = groups.flatMap((group) => {
    const controls = controlsOf(group, studies);
    return group.filter((study) => !controls.has(study)).map(({ name }) => name);
  });
  const shortFamilies = studies
    .map(({ figures }) => rankedComparisons(figures, indicator))
    .filter((family) => family.some((test) => test.pairs > 0 && hasTooFewPairs(test)))
    .map(({ length }) => length);
  const horizons = [...new Set(studies.map(({ figures }) => inForce(figures).horizon))];
  const isUneven = ({ ranked, figures }: ScoredStudy): boolean =>
    ranked.length > 1 && figures.leftOut.some(({ method }) => ranked.includes(method));
  return notesFrom("remark", {
    "options-given": given && (given.methods ?? given.horizon ?? given.targetValue) !== undefined && { given },
    "same-front": inRanks.length + inGains.length > 0 && { inRanks, inGains, isMixed },
    "shared-instances": (studies.some(isUneven) || indicator === "iterationsToTarget") && {},
    "horizons-differ": horizons.length > 1 && { horizons },
    "no-placebo": studies.some(isPlacebo) && unpaired.length > 0 && { names: unpaired },
    "too-few-pairs": shortFamilies.length > 0 && {
      studyCount: shortFamilies.length,
      needed: pairsNeeded(Math.max(...shortFamilies)),
    },
    studies: mergedByCode(results, (study) => {
      const dropped = [...RAISED_TO_CAUTION, ...SUPERSEDED, ...(isPlacebo(study) ? ["instances-alike"] : [])];
      return study.notes.filter((note) => !isCaution(note) && !dropped.includes(note.code));
    }),
  });
}

/** One note for each code that the studies have. */
function mergedByCode(results: SuiteResults, notesIn: (study: ScoredStudy) => StudyNote[]) {
  const all = results.studies.flatMap((study) => notesIn(study).map((note) => ({ study, note })));
  const kinds = groupedBy(all, ({ note }) => (note.code === "front" ? note.notice.code : note.code));
  return [...kinds.values()].map((found) => {
    const studies = [...new Set(found.map(({ study }) => study))];
    const notes = found.map(({ note }) => note);
    const total = totalOf(notes, studies);
    return { methods: (total ?? notes[0]).methods, notes, total, studies, studyCount: results.studies.length };
  });
}

/** Notes of one code as one note, where their figures can be added up or averaged over their studies. */
function totalOf(notes: StudyNote[], studies: ScoredStudy[]): StudyNote | undefined {
  const [first] = notes;
  const summaries = groupedBy(
    studies.flatMap(({ figures }) => figures.methods),
    ({ name }) => name,
  );
  if (first.code === "unequal-effort" || first.code === "unequal-evaluations") {
    const field = first.code === "unequal-effort" ? "distinctPoints" : "evaluations";
    const meanOf = (byStudy: MethodSummary[]) => describe(byStudy.flatMap((method) => method[field]?.mean ?? [])).mean;
    const unequal = unequalMeans([...summaries].map(([name, byStudy]) => ({ name, mean: meanOf(byStudy) })));
    return unequal ? { ...first, ...unequal } : undefined;
  }
  if (first.code === "approximate-front") {
    const all = notes.flatMap((note) => (note.code === "approximate-front" ? note : []));
    const [improved, people] = [sum(all.map((note) => note.improved)), sum(all.map((note) => note.people))];
    return { ...first, improved, people, largest: Math.max(...all.map(({ largest }) => largest)) };
  }
  if ("runs" in first) return { ...first, runs: sum(notes.map((note) => ("runs" in note ? note.runs : 0))) };
  if (!("counts" in first)) return undefined;
  const parts = groupedBy(
    notes.flatMap((note) => ("counts" in note ? note.counts : [])),
    ({ method }) => method,
  );
  const counts = [...parts].map(([method, byStudy]) => ({
    method,
    count: sum(byStudy.map(({ count }) => count)),
    of: sum(summaries.get(method)?.map(({ runs }) => runs) ?? []),
  }));
  return { ...first, methods: [...parts.keys()], counts };
}
