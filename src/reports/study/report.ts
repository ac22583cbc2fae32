import type { Results } from "../../analysis/study/results.js";
import { analyseStudy } from "../../analysis/study/summary.js";
import type { Definition } from "../../api/studies.js";
import { type Findings, inForce } from "../../api/summary.js";
import { exactPercent } from "../../text/numbers.js";
import { counted, grouped, withParameters } from "../../text/words.js";
import { noticesOf, remarkMessages } from "../notes.js";
import type { Report, Table } from "../report.js";
import { withRows } from "../report.js";
import { gridTables } from "./grid.js";
import { studyNotice } from "./notes.js";
import { comparisonTable, methodTable, orderTable } from "./tables.js";
import { cautionsIn, verdictOf } from "./verdict.js";

const OPTIMUM_SOURCES = {
  "optimal-values": "given",
  "pareto-front": "best row of the front",
  problem: "computed for the problem",
  "best-found": "best that any method found",
  "approximate-front": "best of an approximate front and of all finished runs in this study",
};

/** How a study's weights came about, such as "weights from 1 to 2". */
export function weightsInWords({ distribution, weightRange, grid }: Definition["instances"]): string {
  if (distribution === "simplex") return "simplex weights";
  return weightRange ? `weights from ${weightRange.join(" to ")}` : grid ? "a grid of weights" : "listed weights";
}

/** The limits on a person's effort, where there are any. */
export function limitsInWords({ maxSolutions, maxQueries, maxEvaluations }: Definition): string | undefined {
  const limits = [
    maxSolutions !== undefined && `${counted(maxSolutions, "solution")} at once`,
    maxQueries !== undefined && `${counted(maxQueries, "query")} a run`,
    maxEvaluations !== undefined && `${counted(maxEvaluations, "evaluation")} an iteration`,
  ];
  return limits.filter(Boolean).join(", ") || undefined;
}

/** Follows a setting that an option of the summary has replaced. */
export function asGiven(option: unknown): string {
  return option === undefined ? "" : ", as given for this summary";
}

function studySetup(summary: Findings): Record<string, string> {
  const { definition, instanceCount, optimumSource, given } = summary;
  const { horizon, targetValue } = inForce(summary);
  const limits = limitsInWords(definition);
  return {
    ...(definition.label && { Label: definition.label }),
    Problem: `${definition.problem ?? "your own"}, ${definition.ideal.length} objectives`,
    "Decision maker": withParameters(definition.decisionMaker),
    "Value function": withParameters(definition.valueFunction),
    Instances: `${grouped(instanceCount)}, with ${weightsInWords(definition.instances)}`,
    Horizon: counted(horizon, "iteration") + asGiven(given?.horizon),
    Target: exactPercent(targetValue) + asGiven(given?.targetValue),
    Optimum: OPTIMUM_SOURCES[optimumSource],
    ...(limits && { "At most": limits }),
  };
}

/** A study's summary, with its notes in words. */
export function summariseStudy(results: Results): Findings {
  const { figures, notes } = analyseStudy(results);
  return { ...figures, ...noticesOf(notes, studyNotice) };
}

export function studyReport(summary: Findings): Report {
  const { name, version, definition, methods } = summary;
  const filled = (...tables: Table[]): Table[] => (methods.length > 0 ? withRows(...tables) : []);
  return {
    title: `Study ${name}`,
    setup: studySetup(summary),
    cautions: cautionsIn(summary),
    verdict: verdictOf(summary),
    tables: filled(orderTable(summary)),
    notes: remarkMessages(summary),
    sections: [
      { heading: "All indicators", tables: filled(methodTable(summary)) },
      { heading: "The grid of weights", tables: filled(...gridTables(summary)) },
      { heading: "The pairs", tables: filled(comparisonTable(summary)), isReference: true },
    ].filter(({ tables }) => tables.length > 0),
    origin: `Computed by adm ${version} with seed ${definition.seed}.`,
  };
}
