import { ABSENT, exactPercent, percent, rounded } from "../../api/numbers.js";
import type { Summary } from "../../api/studies.js";
import { counted } from "../../api/words.js";
import { summaryLatex } from "../../reports/latex.js";
import { summaryMarkdown } from "../../reports/markdown.js";
import { comparisonTable, methodTable, type Table } from "../../reports/study/tables.js";
import { verdictOf } from "../../reports/study/verdict.js";
import { byMethod, type Results, type Run } from "../../studies/results.js";
import { summarise } from "../../studies/summary.js";
import { type Chart, figure } from "../chart.js";
import { type Content, type Html, html } from "../html.js";
import { page } from "../layout.js";
import {
  bullets,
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
  withParameters,
} from "../parts.js";
import { curveCharts } from "./curves.js";
import { differenceCharts } from "./differences.js";
import { heatMaps } from "./heat-maps.js";
import { howToRepeat } from "./repeat.js";

const INSTANCES_PER_PAGE = 20;

const OPTIMUM_SOURCES = {
  "optimal-values": "given",
  "pareto-front": "best row of the front",
  problem: "computed for the problem",
  "best-found": "best that any method found",
};

/** A study's page, or with `isReport` the same as a file that needs no server. */
export function studyPage(
  results: Results,
  { isReport, runsPage = 1 }: { isReport: boolean; runsPage?: number },
): string {
  const { name, definition, progress, instanceCount, createdAt, optimumSource } = results.study;
  const summary = summarise(results);
  const groups = [...byMethod(results.runs)];
  const series = groups
    .map(([method, runs], place) => ({
      name: method,
      ...penOf(place),
      runs: runs.filter(({ status }) => status === "finished"),
    }))
    .filter(({ runs }) => runs.length > 0);
  const methods = methodTable(summary);
  const methodHeads = groups.map(([method], place) => methodName(method, place));

  const content = html`<h1>${name}</h1>
    <p class="quiet">${definition.label && html`${definition.label}<br>`}A study with ${counted(instanceCount, "decision maker")}, created ${moment(createdAt)}.</p>
    ${facts({
      Problem: `${definition.problem ?? "your own"}, ${definition.ideal.length} objectives`,
      "Decision maker": withParameters(definition.decisionMaker),
      "Value function": withParameters(definition.valueFunction),
      Horizon: counted(definition.horizon, "iteration"),
      Target: exactPercent(definition.targetValue),
      Optimum: OPTIMUM_SOURCES[optimumSource],
    })}
    ${isRunning(progress) && card(html`<h3>Finished runs</h3><div class="scroll">${progressBars(progress, instanceCount)}</div>`)}
    <div class="card verdict"><h3>Verdict</h3>${bullets(verdictOf(summary))}</div>
    ${summary.notes.length > 0 && card(html`<h3>Notes</h3>${bullets(summary.notes.map(({ message }) => message))}`)}
    ${exportLinks(summary, isReport)}
    ${series.length > 0 && html`<h2>Comparison</h2>${tableFigure("Indicators", methods, [methods.head[0], ...methodHeads])}${tableFigure("Tests", comparisonTable(summary))}`}
    ${section("Iteration by iteration", curveCharts(series, definition))}
    ${section("Paired differences", differenceCharts(series))}
    ${section("Across the grid of weights", heatMaps(summary))}
    ${groups.length > 0 && runTable(results, groups, methodHeads, isReport ? undefined : runsPage)}
    ${howToRepeat(summary)}`;
  return page(name, content, isReport ? "standalone" : isRunning(progress) ? "live" : "still");
}

function section(title: string, charts: Chart[]): Content {
  return charts.length > 0 && html`<h2>${title}</h2><div class="columns">${charts.map(figure)}</div>`;
}

function tableFigure(name: string, { caption, head, rows, labels }: Table, heads: Content[] = head): Content {
  return (
    rows.length > 0 && html`<figure>${table(name, heads, rows, labels)}<figcaption>${caption}</figcaption></figure>`
  );
}

/** A report carries its summaries inside it; a page links to the server's. */
function exportLinks(summary: Summary, isReport: boolean): Html {
  const inside = (text: string): string => `data:text/plain;base64,${Buffer.from(text).toString("base64")}`;
  const outside = (route: string): string => `/v1${studyAddress(summary.name)}/${route}`;
  const links = isReport
    ? {
        "summary.json": inside(JSON.stringify(summary)),
        "summary.md": inside(summaryMarkdown(summary)),
        "summary.tex": inside(summaryLatex(summary)),
      }
    : Object.fromEntries(
        ["report.html", "results.csv", "summary.json", "summary.md", "summary.tex"].map((file) => [
          file,
          outside(file.replace(".json", "")),
        ]),
      );
  return html`<p class="controls"><span class="quiet">Download</span>${Object.entries(links).map(([file, address]) => html`<a download="${file}" href="${address}">${file}</a>`)}</p>`;
}

/** A row for each instance. Without a page number it is the report's: all of them, folded away, with no links. */
function runTable(
  { study }: Results,
  groups: [string, Run[]][],
  methodHeads: Content[],
  pageNumber: number | undefined,
): Html {
  const byInstance = groups.map(([, runs]) => new Map(runs.map((run) => [run.instance, run])));
  const cell = (run: Run | undefined): Content => {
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
    ${pageNumber && pager("runs", pageNumber, Math.ceil(study.instanceCount / INSTANCES_PER_PAGE), (number) => `?runs=${number}#runs`)}`;
}
