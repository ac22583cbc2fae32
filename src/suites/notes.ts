import { modelOf } from "../adm/models/kinds.js";
import type { Notice } from "../api/sessions.js";
import type { Ranking } from "../api/suite-summary.js";
import { inForce } from "../api/summary.js";
import { counted, grouped, listed, quoted } from "../api/words.js";
import { FIGURES } from "../indicators/table.js";
import { hasTooFewPairs, pairsNeeded } from "../statistics/paired.js";
import { noticesOf } from "../studies/notes/note.js";
import { byDecisionMaker, isPlacebo } from "./blocks.js";
import { groupedBy } from "./keys.js";
import { controlsOf } from "./listening.js";
import { doubtfulLeads, rankable } from "./rankings.js";
import type { Entry, SuiteResults } from "./results.js";
import { problemInWords, titlesOf } from "./titles.js";

/** Notes of a study that a suite raises to a caution. */
const GRAVE = ["unequal-effort"];
/** Notes of a study that a suite puts in its own words, or that are about what it does not show. */
const SUPERSEDED = ["no-runs", "options-given", "runs-left-out", "too-few-pairs", "phi-alone"];

/** What undermines a suite's verdict. */
export function suiteCautions(results: SuiteResults, rankings: Ranking[]): Notice[] {
  const { suite, indicator, methods, entries } = results;
  const progress = suite.progress.filter(({ method }) => methods.includes(method));
  const failed = progress
    .filter((own) => own.failed > 0)
    .map(({ method, failed, finished }) => `${grouped(failed)} of ${grouped(failed + finished)} for ${quoted(method)}`);
  const open = progress
    .filter(({ active, missing }) => active + missing > 0)
    .map(({ method, active, missing }) => `${grouped(active + missing)} of ${quoted(method)}`);
  const groups = [...byDecisionMaker(entries)];
  const doubts = groups.flatMap(([name, own], place) =>
    doubtfulLeads(rankings[place], own, results).map((lead) => `${lead.map(quoted).join(" over ")} under ${name}`),
  );
  const unfit = groups
    .filter(([, [{ definition }]]) => modelOf(definition.decisionMaker).ignoresValue)
    .map(([name]) => name);
  const { style } = FIGURES[indicator];
  return [
    ...condensed(results, ({ findings }) => [
      ...findings.cautions,
      ...findings.notes.filter(({ code }) => GRAVE.includes(code)),
    ]),
    ...noticesOf({
      "indicator-unfit":
        unfit.length > 0 &&
        (style === "percent" || indicator === "iterationsToTarget") &&
        `The aspirations of ${listed(unfit)} do not follow the value function, so ${indicator} is no fair test there. Choose the indicator rHv, or phi where no front is known.`,
      "indicator-partial":
        indicator === "iterationsToTarget" &&
        entries.some(({ findings }) => findings.methods.some(({ failures }) => failures > 0)) &&
        "Runs that never reached the target have no iterationsToTarget, which flatters the method that missed it. anytimeAccuracy counts them.",
      "phi-alone":
        indicator.endsWith("phi") &&
        "PHI also rewards rows that are merely spread out. Where the fronts are known, see rHv too.",
      "lead-unconfirmed":
        doubts.length > 0 &&
        `The problems share their instances, and resampling those does not confirm the lead of ${listed(doubts, "or", 4)}. It may be luck; use more instances.`,
      "runs-failed":
        failed.length > 0 &&
        `Runs marked as failed are left out, which can flatter the method that failed: ${listed(failed)}.`,
      "studies-deleted":
        suite.deletedStudies.length > 0 &&
        `The suite has lost ${counted(suite.deletedStudies.length, "study")} by deletion: ${listed(suite.deletedStudies.map(quoted), "and", 3)}. Leaving out a bad problem flatters a method.`,
      "suite-incomplete":
        open.length > 0 && `The suite is not complete, so all of this may change. Runs yet to end: ${listed(open)}.`,
    }),
  ];
}

/** What else a reader must know. */
export function suiteNotes(results: SuiteResults): Notice[] {
  const { entries, given, indicator, methods, baselines } = results;
  const isMixed = new Set(methods.map((method) => baselines.includes(method))).size > 1;
  const problem = namer(results);
  const groups = [...byDecisionMaker(entries).values()];
  const merged = groups
    .flatMap((own) => rankable(own, results).blocks)
    .filter((block) => block.length > 1)
    .map((block) => listed(block.map(problem)));
  const unpaired = groups.flatMap((own) => {
    const controls = controlsOf(own, entries);
    return own.filter((entry) => !controls.has(entry));
  });
  const short = entries.filter(({ findings }) =>
    findings.comparisons.some((own) => own.pairs > 0 && hasTooFewPairs(own)),
  );
  const options = [
    given?.methods && `only the methods ${listed(given.methods.map(quoted), "and", 100)}`,
    given?.horizon && `a horizon of ${given.horizon}`,
    given?.targetValue && `a target of ${given.targetValue}`,
  ].filter((option) => typeof option === "string");
  const horizons = new Set(entries.map(({ findings }) => inForce(findings).horizon));
  const isUneven = ({ findings: { methods, leftOut } }: Entry): boolean => methods.length > 1 && leftOut.length > 0;
  return [
    ...noticesOf({
      "options-given": options.length > 0 && `This summary was given ${listed(options)}.`,
      "same-front":
        merged.length > 0 &&
        `These are averaged, and count as one problem in the ranks and the gains: ${[...new Set(merged)].join("; ")}. They are one problem, or one front once it is scaled, which is all that a baseline sees.${isMixed ? " To rank a real solver on each, choose methods with at most one baseline among them." : ""}`,
      "shared-instances":
        (entries.some(isUneven) || indicator === "iterationsToTarget") &&
        "A problem's ranks are by the means on the instances where every method has the figure, which may differ from the table's.",
      "horizons-differ":
        horizons.size > 1 &&
        `The studies' horizons differ: ${listed([...horizons])}. Give a horizon to use one for all.`,
      "no-placebo":
        entries.some(isPlacebo) &&
        unpaired.length > 0 &&
        `No study of the placebo has the same problem, instances and settings as ${listed(
          unpaired.map(({ study }) => quoted(study.name)),
          "or",
          3,
        )}, so no gain from listening is measured there.`,
      "too-few-pairs":
        short.length > 0 &&
        `In ${counted(short.length, "study")} some signs could only be =, since the test can take ${counted(pairsNeeded(Math.max(...short.map(({ findings }) => findings.comparisons.length))), "pair")} of runs.`,
    }),
    ...condensed(results, (entry) => {
      const { notes, cautions } = entry.findings;
      const dropped = [...GRAVE, ...SUPERSEDED, ...(isPlacebo(entry) ? ["instances-alike"] : [])];
      return notes.slice(cautions.length).filter(({ code }) => !dropped.includes(code));
    }),
  ];
}

function namer({ suite, entries }: SuiteResults): (entry: Entry) => string {
  const titles = titlesOf(suite.studies);
  return (entry) => problemInWords({ ...entry.study, title: titles[entries.indexOf(entry)] });
}

/** The studies' notices, once for each code and each set of methods that is named, with the first as the example. */
function condensed(results: SuiteResults, noticesIn: (entry: Entry) => Notice[]): Notice[] {
  const { entries, methods } = results;
  const problem = namer(results);
  const all = entries.flatMap((entry) => noticesIn(entry).map((notice) => ({ entry, ...notice })));
  const kinds = groupedBy(all, ({ code, message }) =>
    JSON.stringify([code, GRAVE.includes(code) || methods.filter((method) => message.includes(quoted(method)))]),
  );
  return [...kinds.values()].map((alike) => {
    const [{ entry, code, message }] = alike;
    const studies = [...new Set(alike.map((own) => own.entry))];
    const first = `${problem(entry)} under ${entry.study.decisionMaker}`;
    if (studies.length === 1) return { code, message: `On ${first}: ${message}` };
    const problems = [...new Set(studies.map(problem))];
    const where =
      studies.length === entries.length
        ? `In all ${counted(studies.length, "study")}`
        : `In ${counted(studies.length, "study")}, of ${listed(problems, "and", 4)}`;
    const isOne = alike.every((own) => own.message === message);
    return { code, message: isOne ? `${where}: ${message}` : `${where}; for example, on ${first}: ${message}` };
  });
}
