import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import type { BenchmarkOptions } from "../../api/benchmark-summary.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import type { RunSet } from "../../reports/report.js";
import { queryOf, select } from "../choices.js";
import { type Content, html } from "../html.js";
import { page } from "../layout.js";
import { benchmarkAddress, card, facts, WITHOUT_ADM } from "../parts.js";
import { chartSection, ReportView } from "../report.js";
import { benchmarkCharts } from "./charts.js";
import { type EntryView, runTable } from "./runs.js";

const FILES = ["report.html", "results.csv"];

/** A benchmark's page. Without `entryView` it is the report: the same as a file that needs no server. */
export function benchmarkPage(
  results: BenchmarkResults,
  findings: BenchmarkFindings,
  options: BenchmarkOptions,
  entryView?: EntryView,
): string {
  const { summary, report } = findings;
  const { name } = summary;
  const runsAt = ({ method, part, within }: RunSet): string => `${queryOf({ entry: method, part, within })}#runs`;
  const view = new ReportView(report, new Map(), entryView && runsAt);
  const server = { address: `/v1${benchmarkAddress(name)}`, query: queryOf(options), files: FILES };
  const content = html`<h1>${name}</h1>
    <p class="quiet">${kindOf(summary)}. A score says how soon, and how closely, a method shows a person their best solution.</p>
    ${entryView && entryForm(findings, options)}
    ${view.verdict()}
    ${report.tables.map((table) => view.table("Scores", table))}
    ${chartSection("Charts", benchmarkCharts(findings))}
    ${view.notes()}
    ${view.downloads(summary, entryView && server)}
    ${report.sections.map((section) => view.section(section))}
    ${entryView && options.entry !== undefined && runTable(results, options.entry, entryView)}
    ${declarations(findings)}
    ${howToCheck(findings)}
    <h2>The rules</h2>
    ${card(html`${facts(report.setup)}<p class="quiet">${report.origin}</p>`)}`;
  return page(name, content, entryView ? "live" : "standalone");
}

function kindOf({ like, isClosed }: BenchmarkFindings["summary"]): string {
  if (like === undefined) return "A standard benchmark";
  const kind = isClosed === undefined ? "A benchmark" : isClosed ? "A closed contest" : "An open contest";
  return `${kind} with the rules of ${like}`;
}

function howToCheck({ summary: { secret, secretHash } }: BenchmarkFindings): Content {
  if (secret === undefined) return false;
  return html`<h2>Checking the contest</h2>
    <p>Its people follow from a secret whose hash was known from the start. This must print <code>${secretHash}</code>:</p>
    <pre>printf %s ${secret} | sha256sum</pre>
    <p>This replays an entry's archive against those people. ${WITHOUT_ADM}</p>
    <pre>adm verify entries/NAME.jsonl.gz</pre>`;
}

function entryForm({ summary }: BenchmarkFindings, { entry }: BenchmarkOptions): Content {
  const names = [...summary.entries, ...summary.incompleteEntries].map(({ name }): [string, string] => [name, name]);
  if (names.length === 0) return false;
  return html`<form class="controls" action="${benchmarkAddress(summary.name)}">
    ${select("The verdict on", "entry", [["", "This server's best entries"], ...names], entry)}<button>Show</button></form>`;
}

function declarations({ summary: { entries, incompleteEntries } }: BenchmarkFindings): Content {
  const described = [...entries, ...incompleteEntries].filter(({ about }) => about);
  const items = described.map(({ name, about }) => html`<li><strong>${name}</strong>: ${about}</li>`);
  return items.length > 0 && html`<h2>About the entries</h2>${card(html`<ul>${items}</ul>`)}`;
}
