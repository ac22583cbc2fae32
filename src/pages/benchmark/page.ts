import type { BenchmarkNote } from "../../analysis/benchmark/notes.js";
import { type BenchmarkResults, isContest } from "../../analysis/benchmark/results.js";
import { partPhrase, partTitle } from "../../reports/benchmark/parts.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import { benchmarkVerdict } from "../../reports/benchmark/verdict.js";
import type { RunSet } from "../../reports/report.js";
import { queryOf, select } from "../choices.js";
import { type Content, html } from "../html.js";
import { page } from "../layout.js";
import { benchmarkAddress, bullets, card, WITHOUT_ADM } from "../parts.js";
import { methodName } from "../pens.js";
import { chartSection, ReportView } from "../report.js";
import { benchmarkCharts } from "./charts.js";
import { type EntryView, runTable } from "./runs.js";

const FILES = ["report.html", "results.csv"];

/** The notes that the page shows apart from its list of notes. */
const APART: BenchmarkNote["code"][] = ["contest-open", "did-not-take-part", "weak-spots", "headroom"];

/** A benchmark's page. Without `entryView` it is the report: the same as a file that needs no server. */
export function benchmarkPage(results: BenchmarkResults, findings: BenchmarkFindings, entryView?: EntryView): string {
  const { summary, report, isReaders } = findings;
  const { name } = summary;
  const { entry, listing: { entries } = {} } = entryView ?? {};
  const runsAt = ({ method, part, within }: RunSet): string =>
    `${queryOf({ entry: method, entries, part, within })}#runs`;
  const view = new ReportView(report, new Map(), entryView && runsAt);
  const server = { address: `/v1${benchmarkAddress(name)}`, query: queryOf({ entry, entries }), files: FILES };
  const sentences = sentenceView(findings);
  const verdict = [sentences.verdict(), entryView && weakRunLinks(findings, runsAt)];
  const ranking = [
    report.tables.map((table) => view.table("Scores", table)),
    messages(findings, ["did-not-take-part"]).map((message) => html`<p>${message}</p>`),
  ];
  const content = html`<h1>${name}</h1>
    ${messages(findings, ["contest-open"]).map((message) => html`<div class="card caution"><strong>${message}</strong></div>`)}
    <p class="quiet">${kindOf(summary)}. A score says how soon, and how closely, a method shows a person their best solution.</p>
    ${isContest(summary) && !isReaders ? [ranking, verdict] : [verdict, ranking]}
    ${entryView && entryForm(results, entryView)}
    ${chartSection("Charts", benchmarkCharts(results, findings))}
    ${sentences.notes()}
    ${view.downloads(summary, entryView && server)}
    ${report.sections.map((section) => view.section(section))}
    ${entryView && entry !== undefined && runTable(results, entry, entryView)}
    ${descriptions(findings)}
    ${howToCheck(findings)}
    <h2>The rules</h2>
    ${view.setup()}`;
  return page(name, content, entryView ? "live" : "standalone");
}

/** The sentences of the notes with these codes: all, or those about one entry. */
function messages({ notes, summary }: BenchmarkFindings, codes: BenchmarkNote["code"][], entry?: string): string[] {
  return notes.flatMap(({ code, methods }, index) =>
    codes.includes(code) && (entry === undefined || methods.includes(entry)) ? summary.notes[index].message : [],
  );
}

/** The cautions, verdict and notes as the page has them: where an entry loses its points comes straight after its score. */
function sentenceView(findings: BenchmarkFindings): ReportView {
  const { summary, report } = findings;
  const apart = messages(findings, APART);
  const others = (sentences: string[]): string[] => sentences.filter((sentence) => !apart.includes(sentence));
  const verdict = benchmarkVerdict(summary, findings, (entry) => messages(findings, ["weak-spots", "headroom"], entry));
  return new ReportView({ ...report, verdict, cautions: others(report.cautions), notes: others(report.notes) });
}

function weakRunLinks({ notes }: BenchmarkFindings, runsAt: (runs: RunSet) => string): Content {
  return notes.map((note) => {
    if (note.code !== "weak-spots") return false;
    const [method] = note.methods;
    const links = note.spots.map(
      ({ dimension, key }) =>
        html`<a href="${runsAt({ method, part: partTitle(dimension, key) })}">${partPhrase(dimension, key)}</a>`,
    );
    return html`<p class="controls"><span class="quiet">The worst runs of ${method}</span>${links}</p>`;
  });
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

/** With no box ticked all entries are shown, so one that joins later is left out only where the reader chose some. */
function entryForm({ benchmark, names }: BenchmarkResults, { entry, listing: { entries } }: EntryView): Content {
  if (names.length === 0) return false;
  const options = names.map((name): [string, string] => [name, name]);
  const boxes = names.map(
    (name, index) =>
      html`<label><input type="checkbox" name="entries" value="${name}"${entries?.includes(name) && html` checked`}> ${methodName(name, index)}</label>`,
  );
  const address = benchmarkAddress(benchmark.name);
  return html`<form class="card choices" action="${address}" aria-label="What the summary is about">
    <div class="controls">${select("The verdict on", "entry", [["", "The default entries"], ...options], entry)}</div>
    <details${entries && html` open`}><summary>Compare only some entries</summary><div class="controls" role="group" aria-label="Entries">${boxes}</div></details>
    <div class="controls"><button>Show</button>${entries && html`<a href="${address}${queryOf({ entry })}">Compare all entries</a>`}</div></form>`;
}

function descriptions({ report: { entries = [] } }: BenchmarkFindings): Content {
  const items = entries.map(({ name, description }) => html`<strong>${name}</strong>: ${description}`);
  return items.length > 0 && html`<h2 id="entries">About the entries</h2>${card(bullets(items))}`;
}
