import type { BenchmarkOptions } from "../../api/benchmark-summary.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import { type Content, html } from "../html.js";
import { page } from "../layout.js";
import { card, facts } from "../parts.js";
import { chartSection, queryOf, ReportView } from "../report.js";
import { benchmarkCharts } from "./charts.js";

const FILES = ["report.html", "results.csv"];

/** A benchmark's page, or with `isReport` the same as a file that needs no server. */
export function benchmarkPage(findings: BenchmarkFindings, options: BenchmarkOptions, isReport: boolean): string {
  const { summary, report } = findings;
  const { name, like, incompleteEntries } = summary;
  const view = new ReportView(report, new Map());
  const server = { address: `/v1/benchmarks/${encodeURIComponent(name)}`, query: queryOf(options), files: FILES };
  const content = html`<h1>${name}</h1>
    <p class="quiet">${like === undefined ? "A standard benchmark" : `A benchmark with the rules of ${like}`}. A score says how soon, and how closely, a method shows a person their best solution.</p>
    ${view.verdict()}
    ${report.tables.map((table) => view.table("Scores", table))}
    ${chartSection("Charts", benchmarkCharts(findings))}
    ${view.notes()}
    ${view.downloads(summary, isReport ? undefined : server)}
    ${report.sections.map((section) => view.section(section))}
    ${declarations(findings)}
    <h2>The rules</h2>
    ${card(html`${facts(report.setup)}<p class="quiet">${report.origin}</p>`)}`;
  return page(name, content, isReport ? "standalone" : incompleteEntries.length > 0 ? "live" : "still");
}

function declarations({ summary: { entries, incompleteEntries } }: BenchmarkFindings): Content {
  const described = [...entries, ...incompleteEntries].filter(({ about }) => about);
  const items = described.map(({ name, about }) => html`<li><strong>${name}</strong>: ${about}</li>`);
  return items.length > 0 && html`<h2>About the entries</h2>${card(html`<ul>${items}</ul>`)}`;
}
