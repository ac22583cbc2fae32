import { columnGroups } from "../reports/report.js";
import { type Content, type Html, html } from "./html.js";

/** In letters of a printed table: the width of A4 between wide margins, and the longest word that is set unbroken. */
const [PAPER, WORD] = [100, 24];

/**
 * The first `labels` columns hold words, and the rest figures. On a narrow screen it scrolls sideways, by keyboard too.
 * Paper cannot scroll, so a table that is too wide for it is printed in parts, each with the labels.
 */
export function table(name: string, head: Content[], rows: Content[][], labels: number): Html {
  const draw = (columns: number[]): Html => {
    const kind = (column: number): Content => column >= labels && html` class="figure"`;
    return html`<table>
    <thead><tr>${columns.map((column) => html`<th scope="col"${kind(column)}>${head[column]}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${columns.map((column) => html`<td${kind(column)}>${row[column]}</td>`)}</tr>`)}</tbody>
  </table>`;
  };
  const all = [...head.keys()];
  const markupOf = (row: Content[]): string[] => all.map((column) => html`${row[column]}`.markup);
  const groups = columnGroups(
    { head: markupOf(head), rows: rows.map(markupOf), labels },
    { figures: Infinity, rows: Infinity, width: PAPER, widthOf },
  );
  const part = (group: number[], index: number): Html =>
    html`<div class="part"><p class="quiet">Part ${index + 1} of ${groups.length}</p>${draw([...all.slice(0, labels), ...group])}</div>`;
  return html`<div class="scroll" role="region" aria-label="${name}" tabindex="0">${draw(all)}</div>${groups.length > 1 && html`<div class="printed">${groups.map(part)}</div>`}`;
}

/** The letters of a cell's longest word, with the gap beside it. A swatch takes about two. */
function widthOf(markup: string): number {
  const text = markup
    .replace(/<svg.*?<\/svg>/g, "xx")
    .replace(/<[^>]*>/g, "")
    .replace(/&#\d+;/g, "x")
    .replace(/[\u2e80-\uffff]/g, "xx");
  return 2 + text.split(/\s/).reduce((most, word) => Math.max(most, Math.min(word.length, WORD)), 0);
}
