import type { MeasuredRun, Results } from "../../analysis/study/results.js";
import { byMethod, isFinished } from "../../analysis/study/results.js";
import { ABSENT, percent, rounded } from "../../api/numbers.js";
import type { Findings } from "../../api/summary.js";
import { counted } from "../../api/words.js";
import { studyReport } from "../../reports/study/report.js";
import type { Chart } from "../chart.js";
import { type Content, type Html, html } from "../html.js";
import { page } from "../layout.js";
import {
  card,
  facts,
  isRunning,
  methodName,
  moment,
  pager,
  penOf,
  progressBars,
  studyAddress,
  table,
} from "../parts.js";
import { chartSection, queryOf, ReportView } from "../report.js";
import { curveCharts } from "./curves.js";
import { differenceCharts } from "./differences.js";
import { heatMaps } from "./heat-maps.js";
import { howToRepeat } from "./repeat.js";

const INSTANCES_PER_PAGE = 20;
const FILES = ["report.html", "results.csv", "solutions.csv"];

/** By the heading that they stand under. */
export function studyCharts({ study, runs }: Results, summary: Findings): Record<string, Chart[]> {
  const placeOf = (method: string): number => study.progress.findIndex((own) => own.method === method);
  const series = [...byMethod(runs.filter(isFinished))].map(([name, own]) => ({
    name,
    ...penOf(placeOf(name)),
    runs: own,
  }));
  return {
    "Iteration by iteration": curveCharts(series, summary),
    "Paired differences": differenceCharts(series, summary),
    "Across the grid of weights": heatMaps(summary, placeOf),
  };
}

/** A study's page, or with `isReport` the same as a file that needs no server. */
export function studyPage(
  results: Results,
  summary: Findings,
  { isReport, runsPage = 1 }: { isReport: boolean; runsPage?: number },
): string {
  const { name, definition, progress, instanceCount, createdAt } = results.study;
  const report = studyReport(summary);
  const groups = [...byMethod(results.runs)];
  const placeOf = (method: string): number => progress.findIndex((own) => own.method === method);
  const names = new Map(groups.map(([method]) => [method, methodName(method, placeOf(method))]));
  const view = new ReportView(report, names);
  const server = { address: `/v1${studyAddress(name)}`, query: queryOf({ ...results.given }), files: FILES };
  const hasFinished = results.runs.some(isFinished);
  const { Label: _, ...setup } = report.setup;
  const sections = report.sections.filter(({ heading }) => !heading.includes("grid"));

  const content = html`<h1>${name}</h1>
    <p class="quiet">${definition.label && html`${definition.label}<br>`}A study with ${counted(instanceCount, "decision maker")}, created ${moment(createdAt)}.</p>
    ${facts(setup)}
    ${isRunning(progress) && card(html`<h3>Finished runs</h3><div class="scroll">${progressBars(progress, instanceCount)}</div>`)}
    ${view.verdict()}
    ${hasFinished && report.tables.map((own) => view.table("Order", own))}
    ${view.notes()}
    ${view.downloads(summary, isReport ? undefined : server)}
    ${Object.entries(studyCharts(results, summary)).map(([heading, charts]) => chartSection(heading, charts))}
    ${hasFinished && sections.map((section) => view.section(section))}
    ${groups.length > 0 && runTable(results, groups, [...names.values()], isReport ? undefined : runsPage)}
    ${howToRepeat(summary)}`;
  return page(name, content, isReport ? "standalone" : isRunning(progress) ? "live" : "still");
}

/** A row for each instance. Without a page number it is the report's: all of them, folded away, with no links. */
function runTable(
  { study, given }: Results,
  groups: [string, MeasuredRun[]][],
  methodHeads: Content[],
  pageNumber: number | undefined,
): Html {
  const byInstance = groups.map(([, runs]) => new Map(runs.map((run) => [run.instance, run])));
  const cell = (run: MeasuredRun | undefined): Content => {
    if (!run) return html`<span class="quiet">not opened</span>`;
    const { accuracy, iterationsToTarget } = run.indicators;
    const text =
      run.status === "finished"
        ? `${percent(accuracy)} / ${iterationsToTarget ?? ABSENT}`
        : html`<span class="${run.status}">${run.status}</span>`;
    return pageNumber ? html`<a href="/sessions/${run.id}">${text}</a>` : text;
  };
  const shown = pageNumber
    ? study.instances.slice((pageNumber - 1) * INSTANCES_PER_PAGE, pageNumber * INSTANCES_PER_PAGE)
    : study.instances;
  const rows = shown.map(({ instance, weights }) => [
    instance,
    weights.map((weight) => rounded(weight, 3)).join(", "),
    ...byInstance.map((runs) => cell(runs.get(instance))),
  ]);
  const runs = table("Runs", ["Instance", "Weights", ...methodHeads], rows, 2);
  return html`<h2 id="runs">Runs</h2><p class="quiet">Each run's accuracy / its iterations to the target; a dash means never.</p>
    ${card(pageNumber ? runs : html`<details><summary>All ${counted(study.instanceCount, "instance")}</summary>${runs}</details>`)}
    ${pageNumber && pager("runs", pageNumber, Math.ceil(study.instanceCount / INSTANCES_PER_PAGE), (number) => `${queryOf({ ...given, runs: number })}#runs`)}`;
}
