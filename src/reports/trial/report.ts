import type { TrialResults } from "../../analysis/trial/results.js";
import { analyseTrial, type TrialAnalysis } from "../../analysis/trial/summary.js";
import type { Notice } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import type { MethodHabits, TrialSummary } from "../../api/trial-summary.js";
import { VERSION } from "../../package-files.js";
import { counted, grouped, listed, withParameters } from "../../text/words.js";
import { onBaselines } from "../estimates.js";
import { habitFigures, habitTables } from "../habits/report.js";
import { cautionMessages, noticeOf, noticesOf, remarkMessages } from "../notes.js";
import type { Report, Table } from "../report.js";
import { withRows } from "../report.js";
import { TRIAL_WORDING } from "./notes.js";
import { comparisonTable, modelScoreTable, optionTable, orderTable, outcomeTable, taskTable } from "./tables.js";
import { trialVerdict } from "./verdict.js";

export interface TrialFindings extends Pick<TrialAnalysis, "outcomes" | "habits"> {
  summary: Omit<TrialSummary, "verdict">;
  report: Report;
}

/** The section that the charts of habits go with. */
export const MODELS_SECTION = "The people beside the models";

export function trialFindings(results: TrialResults): TrialFindings {
  const { figures, outcomes, habits: resemblances, notes: found } = analyseTrial(results);
  const habits = [...resemblances].map(([method, resemblance]) => ({
    method,
    ...habitFigures(resemblance, namesOf(results.definition)),
  }));
  const { cautions, notes } = noticesOf(found, (note) => noticeOf(TRIAL_WORDING, note));
  const summary = { ...figures, version: VERSION, habits, cautions, notes: [...notes, ...remarksOn(habits)] };
  return { summary, outcomes, habits: resemblances, report: reportOf(summary, results, outcomes) };
}

/** Nothing about habits undermines the verdict on the methods. What holds for several methods is said once. */
function remarksOn(habits: MethodHabits[]): Notice[] {
  const general = habits.flatMap(({ notes }) => notes).find(({ code }) => code === "starting-levels");
  const particular = habits.flatMap(({ method, notes }) =>
    notes
      .filter(({ code }) => code !== general?.code)
      .map(({ code, message }) => ({ code: `habits-${code}`, message: `Habits with ${method}: ${message}` })),
  );
  return general ? [...particular, general] : particular;
}

function reportOf(
  summary: TrialFindings["summary"],
  results: TrialResults,
  outcomes: TrialFindings["outcomes"],
): Report {
  const { definition } = results;
  const { name, methods, comparisons, habits } = summary;
  const pairsOn = (isPrimary: boolean): Table =>
    comparisonTable(
      comparisons.filter((pair) => pair.isPrimary === isPrimary),
      outcomes,
      definition,
    );
  const sections = [
    { heading: "Who took part", tables: withRows(taskTable(summary), orderTable(summary)) },
    {
      heading: MODELS_SECTION,
      tables: withRows(modelScoreTable(summary), ...habits.flatMap((figures) => habitTables(figures, figures.method))),
    },
    { heading: "The other outcomes, pair by pair", tables: withRows(pairsOn(false)), isReference: true },
    { heading: "The questions with options", tables: withRows(optionTable(summary)) },
  ];
  const baselines = methods.filter(({ baseline }) => baseline);
  return {
    title: `Trial ${name}`,
    setup: setupOf(summary, results),
    cautions: cautionMessages(summary),
    verdict: trialVerdict(summary, outcomes[0]),
    tables: withRows(outcomeTable(summary, outcomes), pairsOn(true)),
    notes: [...remarkMessages(summary), ...onBaselines(namesIn(methods), namesIn(baselines))],
    sections: sections.filter(({ tables }) => tables.length > 0),
    origin: `Computed by adm ${summary.version}.`,
  };
}

function namesIn(methods: { name: string }[]): string[] {
  return methods.map(({ name }) => name);
}

function setupOf(summary: TrialFindings["summary"], { definition, people }: TrialResults): Report["setup"] {
  const { problem, ideal, methods, design, maxIterations, maxSolutions, valueFunction } = definition;
  const { status, participants, finished, withdrawn } = summary;
  const counts = `${grouped(participants)} wanted, ${grouped(people.length + withdrawn)} joined, ${grouped(finished)} finished, ${grouped(withdrawn)} withdrew`;
  return {
    Problem: `${problem ?? "Your own"}, with ${counted(ideal.length, "objective")}`,
    Methods: listed(methods.map(({ name, answers }) => `${name} (${answers})`)),
    Design: design === "within" ? "Everyone meets every method" : "Everyone meets one method",
    People: `${counts}; the trial is ${status}`,
    "A task": `At most ${counted(maxIterations, "iteration")} of ${counted(maxSolutions, "solution")}`,
    Preferences: valueFunction
      ? `Assigned: ${withParameters(valueFunction)}, with new weights for each task`
      : "The people's own",
  };
}
