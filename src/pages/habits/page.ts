import type { Report } from "../../reports/report.js";
import { type Chart, figure } from "../chart.js";
import { html } from "../html.js";
import { page } from "../layout.js";
import { ReportView } from "../report.js";

/** The report on recorded sessions, as a file that needs no server. */
export function habitsPage(report: Report, charts: Chart[]): string {
  const view = new ReportView(report);
  const content = html`<h1>Habits</h1>
    <p class="quiet">How people set their aspirations, and which of adm's models of a person they resemble.</p>
    ${view.verdict()}
    ${report.tables.map((table) => view.table("Mean habits", table))}
    <div class="columns">${charts.map(figure)}</div>
    ${view.notes()}
    ${report.sections.map((section) => view.section(section))}
    <h2>The set-up</h2>
    ${view.setup()}`;
  return page("Habits", content, "standalone");
}
