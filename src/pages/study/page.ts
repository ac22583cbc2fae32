import { verdictIndicators } from "../../analysis/study/comparisons.js";
import type { Results } from "../../analysis/study/results.js";
import { byMethod, isFinished } from "../../analysis/study/results.js";
import type { Findings } from "../../api/summary.js";
import { inForce } from "../../api/summary.js";
import { inSentence, type RunSet } from "../../reports/report.js";
import { studyReport } from "../../reports/study/report.js";
import type { Holder } from "../../store/suites.js";
import { counted } from "../../text/words.js";
import type { Chart } from "../chart.js";
import { type Choices, choiceForm, narrowedTo, queryOf, type RefusedChoices, type RunListing } from "../choices.js";
import { html } from "../html.js";
import { page } from "../layout.js";
import { card, facts, isRunning, moment, progressBars, studyAddress, trail } from "../parts.js";
import { methodNames, penOf } from "../pens.js";
import { chartSection, ReportView } from "../report.js";
import { curveCharts } from "./curves.js";
import { differenceCharts } from "./differences.js";
import { heatMaps } from "./heat-maps.js";
import { studyTitle, suiteLinks } from "./in-suites.js";
import { howToRepeat } from "./repeat.js";
import { runTable } from "./runs.js";

const FILES = ["report.html", "results.csv", "solutions.csv"];

/** By the heading that they stand under. */
export function studyCharts({ study, runs }: Results, summary: Findings): Record<string, Chart[]> {
  const indexOf = (name: string): number => study.progress.findIndex(({ method }) => method === name);
  const series = [...byMethod(runs.filter(isFinished))].map(([name, finished]) => ({
    name,
    ...penOf(indexOf(name)),
    runs: finished,
  }));
  return {
    "Iteration by iteration": curveCharts(series, summary),
    "Paired differences": differenceCharts(series, summary),
    "Across the grid of weights": heatMaps(summary, indexOf),
  };
}

/** A study's page. Without a `query` it is the report: the same as a file that needs no server. */
export function studyPage(
  results: Results,
  summary: Findings,
  suites: Holder[],
  query?: Pick<Choices, "reference"> & RunListing,
  refused?: RefusedChoices,
): string {
  const { name, definition, progress, instanceCount, createdAt } = results.study;
  const report = studyReport(summary);
  const names = methodNames(progress.map(({ method }) => method));
  const choices = narrowedTo([...names.keys()], { ...results.given, reference: query?.reference });
  const runsAt = ({ method, figure }: RunSet): string => `${queryOf({ ...choices, sort: method, by: figure })}#runs`;
  const view = new ReportView(report, names, query && runsAt);
  const address = studyAddress(name);
  const server = { address: `/v1${address}`, query: queryOf({ ...results.given }), files: FILES };
  const defaults = {
    indicator: `Default: ${inSentence(verdictIndicators({ definition })[0])}`,
    horizon: String(inForce({ definition }).horizon),
  };
  const hasFinished = results.runs.some(isFinished);
  const { Label: _, ...setup } = report.setup;
  const sections = report.sections.filter(({ heading }) => !heading.includes("grid"));
  const title = studyTitle(name, definition, suites);

  const content = html`${query && trail([suiteLinks(suites, choices)])}<h1>${title}</h1>
    <p class="quiet">${title === name ? [definition.label && html`${definition.label}<br>`, "A study"] : html`The study <code>${name}</code>,`} with ${counted(instanceCount, "decision maker")}, created ${moment(createdAt)}.</p>
    ${facts(setup)}
    ${isRunning(progress) && card(html`<h3>Finished runs</h3><div class="scroll">${progressBars(progress, instanceCount)}</div>`)}
    ${query && choiceForm({ address, choices, refused, methods: names, defaults })}
    ${view.verdict()}
    ${hasFinished && report.tables.map((table) => view.table("Order", table))}
    ${view.notes()}
    ${view.downloads(summary, query && server)}
    ${Object.entries(studyCharts(results, summary)).map(([heading, charts]) => chartSection(heading, charts))}
    ${hasFinished && sections.map((section) => view.section(section))}
    ${runTable(results, summary, names, query && { ...query, ...choices })}
    ${query && suites.length > 0 && html`<p class="controls">Back to the suite <span>${suiteLinks(suites, choices)}</span></p>`}
    ${howToRepeat(summary)}`;
  return page(title, content, refused ? "still" : query ? "live" : "standalone");
}
