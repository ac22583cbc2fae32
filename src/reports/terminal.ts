import { inParts, printable, type Report, type Table, verdictIn } from "./report.js";

const WIDTH = 100;
const SCREEN = { figures: 6, rows: Number.MAX_SAFE_INTEGER };

/** The verdict comes last, where a terminal leaves it in sight. */
export function toTerminal(report: Report): string {
  const { setup, tables, notes, sections } = report;
  const details = sections.flatMap((section) => (section.isReference ? [] : section.tables));
  const blocks = [
    Object.entries(setup)
      .map(([name, value]) => wrapped(`${name}: ${value}`))
      .join("\n"),
    ...[...tables, ...details]
      .flatMap((table) => inParts(table, SCREEN))
      .map((table) => `${wrapped(withoutBold(table.caption))}\n\n${tableText(table)}`),
    notes.map((note) => wrapped(`Note: ${note}`)).join("\n"),
    verdictIn(report).map(wrapped).join("\n"),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** A terminal shows nothing in bold. */
function withoutBold(caption: string): string {
  return caption.replace(/ [^.]* is in bold\./, "");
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
