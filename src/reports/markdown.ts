import type { Summary } from "../api/studies.js";
import { type Table, tablesOf } from "./study/tables.js";
import { verdictOf } from "./study/verdict.js";

export function summaryMarkdown(summary: Summary): string {
  const bullets = (lines: string[]): string =>
    lines.map((line) => `- ${plain(line).replace(/^(?:\d+(?=[.)]\s)|(?=[-+]))/, "$&\\")}`).join("\n");
  const blocks = [
    `# Study ${plain(summary.name)}`,
    bullets(verdictOf(summary)),
    ...tablesOf(summary).flatMap((table) => [plain(table.caption), tableMarkdown(table)]),
    bullets(summary.notes.map(({ message }) => message)),
    `Computed by adm ${summary.version} with seed ${summary.definition.seed}.`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function tableMarkdown({ head, rows, labels }: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const rule = head.map((_, column) => (column < labels ? "---" : "---:"));
  return [head.map(plain), rule, ...rows.map((row) => row.map(plain))].map(line).join("\n");
}

function plain(text: string): string {
  const entities: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
  return text
    .replace(/[\\`*_[\]|#~$<>&]/g, (mark) => entities[mark] ?? `\\${mark}`)
    .replace(/\s+/g, " ")
    .trim();
}
