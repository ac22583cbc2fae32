import { modelOf } from "../../adm/models/kinds.js";
import type { Progress } from "../../api/studies.js";
import type { Ranking } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { FIGURES } from "../../indicators/table.js";
import { hasTooFewPairs, pairsNeeded } from "../../statistics/paired.js";
import { groupedBy } from "../keys.js";
import { isCaution, notesFrom } from "../notes.js";
import type { StudyNote } from "../study/summary.js";
import { byDecisionMaker, isPlacebo } from "./blocks.js";
import { controlsOf } from "./listening.js";
import { doubtfulLeads, rankable } from "./rankings.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

export type SuiteNote = ReturnType<typeof suiteCautions | typeof suiteRemarks>[number];

/** Remarks of a study that a suite raises to a caution. */
const GRAVE = ["unequal-effort"];
/** Remarks of a study that a suite makes for itself, or that are about what it does not show. */
const SUPERSEDED = ["no-runs", "options-given", "runs-left-out", "too-few-pairs", "phi-alone"];

/** What undermines a suite's verdict. */
export function suiteCautions(results: SuiteResults, rankings: Ranking[]) {
  const { suite, indicator, methods, studies } = results;
  const withProgress = (test: (own: Progress) => boolean) => {
    const progress = suite.progress.filter((own) => methods.includes(own.method) && test(own));
    return progress.length > 0 && { methods: progress.map(({ method }) => method), progress };
  };
  const groups = [...byDecisionMaker(studies)];
  const leads = groups.flatMap(([decisionMaker, own], place) =>
    doubtfulLeads(rankings[place], own, results).map((lead) => ({ decisionMaker, methods: lead })),
  );
  const unfit = groups.filter(([, [{ definition }]]) => modelOf(definition.decisionMaker).ignoresValue);
  const isByTarget = indicator === "iterationsToTarget";
  return notesFrom("caution", {
    studies: condensed(studies, ({ notes }) => notes.filter((note) => isCaution(note) || GRAVE.includes(note.code))),
    "indicator-unfit": unfit.length > 0 &&
      (FIGURES[indicator].style === "percent" || isByTarget) && {
        decisionMakers: unfit.map(([name]) => name),
        indicator,
      },
    "indicator-partial":
      isByTarget && studies.some(({ figures }) => figures.methods.some(({ failures }) => failures > 0)) && {},
    "phi-alone": indicator.endsWith("phi") && {},
    "lead-unconfirmed": leads.length > 0 && { leads },
    "runs-failed": withProgress(({ failed }) => failed > 0),
    "studies-deleted": suite.deletedStudies.length > 0 && { names: suite.deletedStudies },
    "suite-incomplete": withProgress(({ active, missing }) => active + missing > 0),
  });
}

/** What else a reader must know. */
export function suiteRemarks(results: SuiteResults) {
  const { studies, given, indicator, methods, baselines } = results;
  const isMixed = new Set(methods.map((method) => baselines.includes(method))).size > 1;
  const groups = [...byDecisionMaker(studies).values()];
  const blocks = groups.flatMap((own) => rankable(own, results).blocks).filter((block) => block.length > 1);
  const unpaired = groups.flatMap((own) => {
    const controls = controlsOf(own, studies);
    return own.filter((study) => !controls.has(study)).map(({ name }) => name);
  });
  const shortFamilies = studies
    .filter(({ figures }) => figures.comparisons.some((own) => own.pairs > 0 && hasTooFewPairs(own)))
    .map(({ figures }) => figures.comparisons.length);
  const horizons = [...new Set(studies.map(({ figures }) => inForce(figures).horizon))];
  const isUneven = ({ figures: { methods, leftOut } }: ScoredStudy): boolean =>
    methods.length > 1 && leftOut.length > 0;
  return notesFrom("remark", {
    "options-given": given && (given.methods ?? given.horizon ?? given.targetValue) !== undefined && { given },
    "same-front": blocks.length > 0 && { blocks, isMixed },
    "shared-instances": (studies.some(isUneven) || indicator === "iterationsToTarget") && {},
    "horizons-differ": horizons.length > 1 && { horizons },
    "no-placebo": studies.some(isPlacebo) && unpaired.length > 0 && { names: unpaired },
    "too-few-pairs": shortFamilies.length > 0 && {
      studyCount: shortFamilies.length,
      needed: pairsNeeded(Math.max(...shortFamilies)),
    },
    studies: condensed(studies, (study) => {
      const dropped = [...GRAVE, ...SUPERSEDED, ...(isPlacebo(study) ? ["instances-alike"] : [])];
      return study.notes.filter((note) => !isCaution(note) && !dropped.includes(note.code));
    }),
  });
}

/** The studies' notes, gathered where they have one code and concern the same methods. */
function condensed(studies: ScoredStudy[], notesIn: (study: ScoredStudy) => StudyNote[]) {
  const all = studies.flatMap((study) => notesIn(study).map((note) => ({ study, note })));
  const kinds = groupedBy(all, ({ note }) =>
    JSON.stringify([
      note.code === "front" ? note.notice.code : note.code,
      GRAVE.includes(note.code) || note.methods.toSorted(),
    ]),
  );
  return [...kinds.values()].map((found) => ({ methods: found[0].note.methods, found, studyCount: studies.length }));
}
