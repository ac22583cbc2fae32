import { sum } from "../lists.js";
import { latexText } from "./latex-text.js";
import { inParts, printable, type Report, type Table, tablesIn, verdictIn } from "./report.js";

/** What fits the page of a two-column article at this size, in points. In one column the widest tables reach into the margins. */
const PAGE = { figures: 5, rows: 40, width: 460 };
/** In points: a wider cell is broken into lines, so that two long names still leave room for a figure. */
const WIDEST_CELL = 200;
/** LaTeX holds back only so many floats. */
const FLOATS = 15;
/** Of running text at this size, in one narrow column. */
const LETTERS = { line: 80, page: 4000 };

/**
 * Tables to `\input` into a paper that uses booktabs. Each spans the page, in one column or two, and has a label such as
 * `tab:suite-trial-1`. The set-up, cautions and notes go under the first. With `only`, that table is written alone.
 */
export function toLatex(report: Report, only?: Table): string {
  const { title, setup, cautions, notes, origin } = report;
  const facts = Object.entries(setup).map(([name, value]) => `${name}: ${value}.`);
  const below = latexText([...facts, ...verdictIn({ cautions, verdict: [] }), ...notes].join(" "));
  const stem = `tab:${title
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join("-")}`;
  const tables = tablesIn(report)
    .flatMap((table, index) =>
      (only && table !== only ? [] : partsOf(table)).map((part, at) => ({
        ...part,
        label: `${stem}-${index + 1}${at > 0 ? `-${at + 1}` : ""}`,
      })),
    )
    .map((table, index) => tableLatex(table, title, index === 0 ? below : ""));
  const floats = [...tables, ...(only ? [] : entryFloats(report))].map(
    (float, index) => float + (index % FLOATS === FLOATS - 1 ? "\n\\clearpage" : ""),
  );
  const comment = `% ${printable(origin)} Needs \\usepackage{booktabs}. With graphicx, a table that is too wide shrinks.`;
  return `${[comment, ...(tables.length > 0 ? [] : [below]), ...floats].join("\n\n")}\n`;
}

function partsOf(table: Table): Table[] {
  const lines = table.rows.flat().reduce((most, text) => Math.max(most, linesOf(text).length), 1);
  const rows = Math.ceil(PAGE.rows / lines);
  return inParts(table, { ...PAGE, rows, widthOf: (text) => Math.min(widthOf(text), WIDEST_CELL) });
}

/** A cell's lines. They end after a space or a sign, or else after 25 letters. */
function linesOf(text: string): string[] {
  if (widthOf(text) <= WIDEST_CELL) return [text];
  const lines = [""];
  for (const piece of text.match(/[^ _/-]{1,25}[ _/-]?|./gsu) ?? []) {
    if (widthOf(lines[lines.length - 1] + piece) > WIDEST_CELL) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

/** `level` says whether the top line or the bottom one is level with the row. */
function cellLatex(text: string, level: "t" | "b", side: "l" | "r"): string {
  const lines = linesOf(text).map(latexText);
  return lines.length > 1 ? `\\begin{tabular}[${level}]{@{}${side}@{}}${lines.join("\\\\")}\\end{tabular}` : lines[0];
}

/** The entries' descriptions, in floats that each fit a page. */
function entryFloats({ title, entries = [] }: Report): string[] {
  const pages: (typeof entries)[] = [];
  for (const entry of entries) {
    const page = pages.at(-1) ?? [];
    const letters = sum([...page, entry].map(({ description }) => description.length + LETTERS.line));
    if (page.length > 0 && letters <= LETTERS.page) page.push(entry);
    else pages.push([entry]);
  }
  return pages.map((page) =>
    [
      "\\begin{table*}[tp]",
      `  \\caption{${latexText(`${title}. About the entries.`)}}\\footnotesize\\raggedright`,
      ...page.map(
        ({ name, description }) => `  \\smallskip\\textbf{${latexText(name)}:} ${latexText(description)}\\par`,
      ),
      "\\end{table*}",
    ].join("\n"),
  );
}

/** About how many points a cell takes, with the gap beside it. A command sets one character. */
function widthOf(text: string): number {
  const set = latexText(text)
    .replace(/\\(?:[A-Za-z]+|.)/g, "X")
    .replace(/[{}$]/g, "");
  const pointsOf = (letter: string): number =>
    /[A-Z%+=<mw]/.test(letter) ? 6.6 : /[ .,()fijlrst]/.test(letter) ? 3 : 4.3;
  return [...set].reduce((width, letter) => width + pointsOf(letter), 6);
}

function tableLatex(table: Table & { label: string }, title: string, below: string): string {
  const { caption, head, rows, labels, totals, bold, label } = table;
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  const cell = (text: string, row: number, column: number): string => {
    const set = column < labels ? cellLatex(text, "t", "l") : latexText(text).replace(/(^|[ (])-(?=\d|$)/g, "$1$$-$$");
    return bold?.[row]?.[column] ? `\\textbf{${set}}` : set;
  };
  return [
    "\\begin{table*}[tp]",
    "  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}",
    `  \\caption{${latexText(`${title}. ${caption}`)}}\\label{${label}}\\smallskip`,
    `  \\sbox0{\\begin{tabular}{${head.map((_, column) => (column < labels ? "l" : "r")).join("")}}`,
    "    \\toprule",
    line(head.map((text, column) => cellLatex(text, "b", column < labels ? "l" : "r"))),
    "    \\midrule",
    ...rows.flatMap((cells, row) => [
      ...(row > 0 && row === totals ? ["    \\midrule"] : []),
      line(cells.map((text, column) => cell(text, row, column))),
    ]),
    "    \\bottomrule",
    "  \\end{tabular}}",
    // Without graphicx, a table that is still too wide reaches into both margins alike.
    "  \\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox0}}\\fi\\fi",
    "  \\makebox[\\linewidth]{\\usebox0}",
    ...(below ? [`  \\par\\smallskip{\\raggedright ${below}\\par}`] : []),
    "\\end{table*}",
  ].join("\n");
}
