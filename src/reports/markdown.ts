import { printable, type Report, type Table, verdictIn } from "./report.js";

export function toMarkdown(report: Report): string {
  const { title, setup, tables, notes, sections, entries = [], origin } = report;
  const withCaption = (table: Table): string[] => [startOfLine(table.caption), tableMarkdown(table)];
  const blocks = [
    `# ${plain(title)}`,
    bullets(Object.entries(setup).map(([name, value]) => `${name}: ${value}`)),
    "## Verdict",
    ...verdictIn(report).map(startOfLine),
    ...tables.flatMap(withCaption),
    ...(notes.length > 0 ? ["## Notes", bullets(notes)] : []),
    ...sections.flatMap((section) => [`## ${plain(section.heading)}`, ...section.tables.flatMap(withCaption)]),
    ...(entries.length > 0 ? ["## About the entries"] : []),
    bullets(entries.map(({ name, description }) => `${name}: ${description}`)),
    plain(origin),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function bullets(lines: string[]): string {
  return lines.map((line) => `- ${startOfLine(line)}`).join("\n");
}

/** A name such as "- b" or "1." must not start a list. */
function startOfLine(text: string): string {
  return plain(text).replace(/^(?:\d+(?=[.)]\s)|(?=[-+=]))/, "$&\\");
}

function tableMarkdown({ head, rows, labels, bold }: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const rule = head.map((_, column) => (column < labels ? "---" : "---:"));
  const body = rows.map((cells, row) =>
    cells.map((cell, column) => (bold?.[row]?.[column] ? `**${plain(cell)}**` : plain(cell))),
  );
  return [head.map(plain), rule, ...body].map(line).join("\n");
}

function plain(text: string): string {
  const entities: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
  return printable(text)
    .replace(/[\\`*_[\]|#~$<>&]/g, (mark) => entities[mark] ?? `\\${mark}`)
    .replace(/\s+/g, " ")
    .trim();
}
