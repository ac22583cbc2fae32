import { tableCsv } from "../reports/csv.js";
import { type Format, inFormat } from "../reports/formats.js";
import { toLatex } from "../reports/latex.js";
import { type Report, type RunSet, type Section, type Table, tablesIn } from "../reports/report.js";
import { grouped } from "../text/words.js";
import { type Chart, figure } from "./chart.js";
import { type Content, type Html, html } from "./html.js";
import { bullets, card, download, facts, fileStem } from "./parts.js";
import { table } from "./table.js";

/** A page with more rows than this in one table would be slow to open, and nobody would read them there. */
const MOST_ROWS = 1500;
/** With more columns of figures than this, a spread goes under its mean. */
const MOST_FIGURES_IN_LINE = 5;

/** The parts of a page that come from its report. */
export class ReportView {
  /** `methods` are drawn with their colours. `addressOf` gives the list of the runs behind a cell; a file has none. */
  constructor(
    private readonly report: Report,
    private readonly methods = new Map<string, Content>(),
    private readonly addressOf?: (runs: RunSet) => string,
  ) {}

  verdict(): Html {
    const { cautions, verdict } = this.report;
    return html`${cautions.length > 0 && html`<div class="card caution"><h3>Read this first</h3>${bullets(cautions)}</div>`}
      <div class="card verdict"><h3>Verdict</h3>${verdict.map((sentence) => html`<p>${sentence}</p>`)}</div>`;
  }

  notes(): Content {
    return this.report.notes.length > 0 && card(html`<h3>Notes</h3>${bullets(this.report.notes)}`);
  }

  /** The set-up, and what computed the report. */
  setup(): Html {
    return card(html`${facts(this.report.setup)}<p class="quiet">${this.report.origin}</p>`);
  }

  table(name: string, source: Table): Html {
    const { caption, head, rows, labels } = source;
    const columns = columnOrder(source);
    const heads = columns.map((column) =>
      column < labels || head[0] === "Method" ? head[column] : this.named(head[column]),
    );
    const cells = rows.slice(0, MOST_ROWS).map((_, row) => columns.map((column) => this.cell(source, row, column)));
    const cut =
      rows.length > MOST_ROWS &&
      ` The first ${grouped(MOST_ROWS)} of ${grouped(rows.length)} rows are shown; the downloads have all.`;
    const hint = this.addressOf && source.runs && "A figure leads to its runs, worst first.";
    return html`<figure>${table(name, heads, cells, labels)}<figcaption>${caption}${cut}
      <span class="download">${hint} ${this.tableFiles(source)}</span></figcaption></figure>`;
  }

  section({ heading, tables, isReference }: Section): Html {
    const figures = tables.map((source) => this.table(heading, source));
    const summary = tables.length > 1 ? "Show the tables" : "Show the table";
    return html`<h2>${heading}</h2>${isReference ? html`<details class="card"><summary>${summary}</summary>${figures}</details>` : figures}`;
  }

  /** A page links to the server's files under `address`; a report, which has none, carries its summaries inside it. */
  downloads(figures: { name: string }, server?: { address: string; query: string; files: string[] }): Html {
    const formats: Record<string, Format> = {
      "summary.json": "json",
      "summary.md": "markdown",
      "summary.tex": "latex",
    };
    const link = (file: string): Html =>
      server
        ? html`<a download="${file}" href="${server.address}/${file.replace(".json", "")}${file === "solutions.csv" ? "" : server.query}">${file}</a>`
        : download(file, "text/plain", inFormat(formats[file], figures, this.report), file);
    const files = [...(server?.files ?? []), ...Object.keys(formats)];
    return html`<p class="controls"><span class="quiet">Download</span>${files.map(link)}</p>`;
  }

  private named(text: string): Content {
    return this.methods.get(text) ?? text;
  }

  private cell({ head, rows, labels, bold, runs }: Table, row: number, column: number): Content {
    const text = rows[row][column];
    if (column === 0 && head[0] === "Method") return this.named(text);
    const isCrowded = column >= labels && head.length - labels > MOST_FIGURES_IN_LINE;
    const parts = isCrowded && /^(\S+) (\(.+\)|to \S+)(.*)$/.exec(text);
    const shown = parts ? parts[1] + parts[3] : text;
    const stressed = bold?.[row]?.[column] ? html`<strong>${shown}</strong>` : shown;
    const behind = runs?.[row]?.[column];
    return [
      behind && this.addressOf ? html`<a class="cell" href="${this.addressOf(behind)}">${stressed}</a>` : stressed,
      parts ? html` <small>${parts[2]}</small>` : false,
    ];
  }

  /** A table of the report by itself, for a paper or a spreadsheet. */
  private tableFiles(source: Table): Content {
    const number = tablesIn(this.report).indexOf(source) + 1;
    if (number === 0) return false;
    const stem = `${fileStem(this.report.title).toLowerCase()}-${number}`;
    const latex = download(`${stem}.tex`, "text/x-tex", toLatex(this.report, source), "LaTeX");
    return html`Download as ${latex} or ${download(`${stem}.csv`, "text/csv", tableCsv(source), "CSV")}.`;
  }
}

/** A screen may lack room for every method's column, so the best come first. */
function columnOrder({ head, labels, ranking = [] }: Table): number[] {
  const rankOf = (column: number): number => {
    if (column < labels) return -1;
    return ranking.includes(head[column]) ? ranking.indexOf(head[column]) : ranking.length;
  };
  return [...head.keys()].sort((a, b) => rankOf(a) - rankOf(b));
}

export function chartSection(title: string, charts: Chart[]): Content {
  return charts.length > 0 && html`<h2>${title}</h2><div class="columns">${charts.map(figure)}</div>`;
}
