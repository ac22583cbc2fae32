import { rounded } from "../../text/numbers.js";
import { counted, grouped } from "../../text/words.js";
import { type Content, html } from "../html.js";

const MOST_ROWS = 20;

export function vectorText(vector: number[]): string {
  return vector.map((level) => rounded(level)).join(", ");
}

/** A count that opens to show the first rows. */
export function rowList(rows: number[][], noun: string, isNumbered = false): Content {
  if (rows.length === 0) return "none";
  return html`<details><summary>${counted(rows.length, noun)}</summary>
    ${rows.slice(0, MOST_ROWS).map((row, index) => html`<div class="tight">${isNumbered && html`<span class="quiet">${index}:</span> `}${vectorText(row)}</div>`)}
    ${rows.length > MOST_ROWS && html`<div class="quiet">and ${grouped(rows.length - MOST_ROWS)} more in the JSON</div>`}</details>`;
}
