import type { TrialResults } from "../../analysis/trial/results.js";
import type { Trial } from "../../api/trials.js";
import { MODELS_SECTION, type TrialFindings } from "../../reports/trial/report.js";
import { figure } from "../chart.js";
import { html } from "../html.js";
import { page } from "../layout.js";
import { trialAddress } from "../parts.js";
import { methodNames } from "../pens.js";
import { chartSection, ReportView } from "../report.js";
import { outcomeCharts, twinCharts } from "./charts.js";
import { closing, invitation, progress, writings } from "./progress.js";

const FILES = ["report.html", "steps.csv", "responses.csv", "results.csv", "participants.csv"];

/** The researcher's page. Without `trial`, which has the links, it is the report: a file that needs no server. */
export function trialPage(results: TrialResults, findings: TrialFindings, trial?: Trial): string {
  const { summary, report } = findings;
  const { name, isOver, methods } = summary;
  const view = new ReportView(report, methodNames(methods.map((method) => method.name)));
  const server = { address: `/v1${trialAddress(name)}`, query: "", files: FILES };
  const open = isOver ? undefined : trial;
  const hasTasks = methods.some(({ finished }) => finished > 0);
  const sections = report.sections.map((section) => [
    view.section(section),
    section.heading === MODELS_SECTION && html`<div class="columns">${twinCharts(findings).map(figure)}</div>`,
  ]);
  const content = html`<h1>${name}</h1>
    <p class="quiet">A trial, in which people steer the methods. It is ${summary.status}.</p>
    ${open && [invitation(open), progress(open, results), html`<h2>The figures so far</h2>`]}
    ${view.verdict()}
    ${hasTasks && report.tables.map((table, index) => view.table(index === 0 ? "Outcomes" : "Comparisons", table))}
    ${chartSection("Charts", outcomeCharts(results, findings))}
    ${view.notes()}
    ${view.downloads(summary, trial && server)}
    ${trial && html`<p class="quiet">No file has the people's external ids, unless you ask for <a download="participants.csv" href="${server.address}/participants.csv?externalId=true">participants.csv with ids and completion codes</a>.</p>`}
    ${sections}
    ${trial && writings(results)}
    ${open && closing(open)}
    <h2>The set-up</h2>
    ${view.setup()}`;
  return page(name, content, trial ? "live" : "standalone");
}
