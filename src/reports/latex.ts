import { latexText } from "./latex-text.js";
import { inParts, printable, type Report, type Table, verdictIn } from "./report.js";

/** What fits an article's page at this size. */
const PAGE = { figures: 5, rows: 40 };
/** LaTeX holds back only so many floats. */
const FLOATS = 15;

/** Tables to `\input` into a paper that uses booktabs. The set-up, cautions and notes go under the first. */
export function toLatex({ title, setup, cautions, tables, notes, sections, origin }: Report): string {
  const facts = Object.entries(setup).map(([name, value]) => `${name}: ${value}.`);
  const below = latexText([...facts, ...verdictIn({ cautions, verdict: [] }), ...notes].join(" "));
  const floats = [...tables, ...sections.flatMap((section) => section.tables)]
    .flatMap((table) => inParts(table, PAGE))
    .map(
      (table, index) =>
        tableLatex(table, title, index === 0 ? below : "") + (index % FLOATS === FLOATS - 1 ? "\n\\clearpage" : ""),
    );
  const comment = `% ${printable(origin)} Needs \\usepackage{booktabs}.`;
  return `${[comment, ...(floats.length > 0 ? floats : [below])].join("\n\n")}\n`;
}

function tableLatex({ caption, head, rows, labels, totals, bold }: Table, title: string, below: string): string {
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  const cell = (text: string, row: number, column: number): string => {
    const set = column < labels ? latexText(text) : latexText(text).replace(/(^|[ (])-(?=\d|$)/g, "$1$$-$$");
    return bold?.[row]?.[column] ? `\\textbf{${set}}` : set;
  };
  return [
    "\\begin{table}[htp]",
    "  \\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}",
    `  \\caption{${latexText(`${title}. ${caption}`)}}\\smallskip`,
    // A table that is wider than the text reaches into both margins alike.
    `  \\makebox[\\linewidth]{\\begin{tabular}{${head.map((_, column) => (column < labels ? "l" : "r")).join("")}}`,
    "    \\toprule",
    line(head.map(latexText)),
    "    \\midrule",
    ...rows.flatMap((cells, row) => [
      ...(row > 0 && row === totals ? ["    \\midrule"] : []),
      line(cells.map((text, column) => cell(text, row, column))),
    ]),
    "    \\bottomrule",
    "  \\end{tabular}}",
    ...(below ? [`  \\par\\smallskip{\\raggedright ${below}\\par}`] : []),
    "\\end{table}",
  ].join("\n");
}
