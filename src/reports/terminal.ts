import type { Summary } from "../api/studies.js";
import { type Table, tablesOf } from "./study/tables.js";
import { verdictOf } from "./study/verdict.js";

const WIDTH = 100;

export function summaryText(summary: Summary): string {
  const blocks = [
    ...tablesOf(summary).map((table) => `${wrapped(table.caption)}\n\n${tableText(table)}`),
    verdictOf(summary).map(wrapped).join("\n"),
    summary.notes.map(({ message }) => wrapped(`Note: ${message}`)).join("\n"),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** Control characters in users' text must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

function wrapped(text: string): string {
  return printable(text).replace(new RegExp(`(?![^\\n]{1,${WIDTH}}$)([^\\n]{1,${WIDTH}}) `, "g"), "$1\n");
}

function tableText({ head, rows, labels }: Table): string {
  const widths = head.map((_, column) =>
    [head, ...rows].reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const line = (cells: string[]): string =>
    `  ${cells.map((cell, column) => (column < labels ? cell.padEnd(widths[column]) : cell.padStart(widths[column]))).join("  ")}`.trimEnd();
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map((cells) => printable(line(cells))).join("\n");
}
