import type { Summary } from "../api/studies.js";
import { type Table, tablesOf } from "./study/tables.js";

const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "{''}",
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "–": "--",
  "…": "\\ldots{}",
};

/** Tables to `\input` into a paper that uses booktabs. The notes go under the first. */
export function summaryLatex(summary: Summary): string {
  const notes = summary.notes.map(({ message }) => plain(message)).join(" ");
  const tables = tablesOf(summary).map((table, index) => tableLatex(table, summary.name, index === 0 ? notes : ""));
  const origin = `% Computed by adm ${summary.version} with seed ${summary.definition.seed}. Needs \\usepackage{booktabs}.`;
  return `${[origin, ...(tables.length > 0 ? tables : [notes])].join("\n\n")}\n`;
}

function tableLatex({ caption, head, rows, labels }: Table, study: string, notes: string): string {
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  const cell = (text: string, column: number): string =>
    column < labels ? plain(text) : plain(text).replace(/^-(?=\d)/, "$$-$$");
  return [
    "\\begin{table}",
    "  \\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}",
    `  \\caption{${plain(`Study ${study}. ${caption}`)}}`,
    `  \\begin{tabular}{${head.map((_, column) => (column < labels ? "l" : "r")).join("")}}`,
    "    \\toprule",
    line(head.map(plain)),
    "    \\midrule",
    ...rows.map((row) => line(row.map(cell))),
    "    \\bottomrule",
    "  \\end{tabular}",
    ...(notes ? [`  \\par\\smallskip{\\raggedright ${notes}\\par}`] : []),
    "\\end{table}",
  ].join("\n");
}

function plain(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\~^<>|"[\]*–…&%$#_{}]/g, (mark) => COMMANDS[mark] ?? `\\${mark}`);
}
