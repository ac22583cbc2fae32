import { grouped } from "../api/words.js";
import { type Format, inFormat } from "../reports/formats.js";
import type { Report, Section, Table } from "../reports/report.js";
import { type Chart, figure } from "./chart.js";
import { type Content, type Html, html } from "./html.js";
import { bullets, card, table } from "./parts.js";

/** A page with more rows than this in one table would be slow to open, and nobody would read them there. */
const MOST_ROWS = 1500;

/** The parts of a study's or a suite's page that come from its report. `methods` are drawn with their colours. */
export class ReportView {
  constructor(
    private readonly report: Report,
    private readonly methods: Map<string, Content>,
  ) {}

  verdict(): Html {
    const { cautions, verdict } = this.report;
    return html`${cautions.length > 0 && html`<div class="card caution"><h3>Read this first</h3>${bullets(cautions)}</div>`}
      <div class="card verdict"><h3>Verdict</h3>${verdict.map((sentence) => html`<p>${sentence}</p>`)}</div>`;
  }

  notes(): Content {
    return this.report.notes.length > 0 && card(html`<h3>Notes</h3>${bullets(this.report.notes)}`);
  }

  table(name: string, { caption, head, rows, labels, bold }: Table): Html {
    const named = (text: string): Content => this.methods.get(text) ?? text;
    const cells = rows.slice(0, MOST_ROWS).map((row, place) =>
      row.map((text, column) => {
        if (column === 0 && head[0] === "Method") return named(text);
        return bold?.[place]?.[column] ? html`<strong>${text}</strong>` : text;
      }),
    );
    const heads = head.map((text, column) => (column < labels || head[0] === "Method" ? text : named(text)));
    const cut =
      rows.length > MOST_ROWS &&
      ` The first ${grouped(MOST_ROWS)} of ${grouped(rows.length)} rows are shown; the downloads have all.`;
    return html`<figure>${table(name, heads, cells, labels)}<figcaption>${caption}${cut}</figcaption></figure>`;
  }

  section({ heading, tables, isReference }: Section): Html {
    const figures = tables.map((own) => this.table(heading, own));
    return html`<h2>${heading}</h2>${isReference ? html`<details class="card"><summary>Show the table</summary>${figures}</details>` : figures}`;
  }

  /** A page links to the server's files under `address`; a report, which has none, carries its summaries inside it. */
  downloads(figures: { name: string }, server?: { address: string; query: string; files: string[] }): Html {
    const formats: Record<string, Format> = {
      "summary.json": "json",
      "summary.md": "markdown",
      "summary.tex": "latex",
    };
    const addressOf = (file: string): string =>
      server
        ? `${server.address}/${file.replace(".json", "")}${file === "solutions.csv" ? "" : server.query}`
        : `data:text/plain;base64,${Buffer.from(inFormat(formats[file], figures, this.report)).toString("base64")}`;
    const files = [...(server?.files ?? []), ...Object.keys(formats)];
    return html`<p class="controls"><span class="quiet">Download</span>${files.map((file) => html`<a download="${file}" href="${addressOf(file)}">${file}</a>`)}</p>`;
  }
}

export function chartSection(title: string, charts: Chart[]): Content {
  return charts.length > 0 && html`<h2>${title}</h2><div class="columns">${charts.map(figure)}</div>`;
}

/** The query, with its question mark, that asks for the same view again. */
export function queryOf(parameters: Record<string, string | string[] | number | undefined>): string {
  const entries = Object.entries(parameters).flatMap(([name, value]) =>
    [value ?? []].flat().map((own) => [name, String(own)]),
  );
  return entries.length > 0 ? `?${new URLSearchParams(entries)}` : "";
}
