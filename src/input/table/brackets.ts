/** A line that starts a matrix or a list of rows, such as `[1, 2]`, `((1, 2),`, `F = [` or `array([[1., 2.],`. */
const OPENING =
  /^[ \t]*(?:[\w.]+ ?= ?)?(?:(?:np\.)?array(?=\())?(?=[[({][\s[({]*(?:array\(\[ *|np\.float\d+\()?[-+\u2212]?\.?\d)/m;
/** A title, a header and comments may stand above it. */
const PREAMBLE = 10_000;
const CLOSERS = "])}";

/**
 * Rows as Python, numpy, MATLAB, Julia and JSON print them, turned into plain lines. Lines keep their numbers where
 * each row has its own. Any other use of brackets leaves the text as it is, for its cells to be refused.
 */
export function withoutBrackets(text: string, mostLines: number): string {
  const opening = OPENING.exec(text.slice(0, PREAMBLE));
  if (!opening) return text;
  const start = opening.index + opening[0].length;
  const groups = innermost(text, start, mostLines);
  if (!groups) return text;
  const { rows, gaps } = groups;
  const preamble = text.slice(0, opening.index);
  const isNested = /[[({]/.test(gaps[0]);
  const isFramed = /^[\s[({]*$/.test(gaps[0]) && /^[\s\])},;]*$/.test(gaps[rows.length]);
  // Two groups in a line, or in brackets of their own, may be one solution's variables and objectives.
  const isListed = gaps.slice(1, -1).every((gap) => /^[\s,;]*$/.test(gap) && (isNested || /[\r\n]/.test(gap)));
  if (rows.length <= mostLines && !(isFramed && isListed)) return text;
  if (rows.length === 1 && !isNested) return preamble + rows[0].split(/;[ \t]*(?:\r?\n)?/, mostLines + 1).join("\n");
  // numpy wraps a long row, and indented JSON gives each number a line.
  const lines = rows.map((row, index) => {
    const parts = row.split(/\r\n|\n|\r/, mostLines);
    const breaks = parts.length - 1 + gaps[index + 1].split("\n", mostLines).length - 1;
    return parts.join(" ") + "\n".repeat(parts.length > 3 ? 1 : Math.max(1, Math.min(breaks, 3)));
  });
  return preamble + (gaps[0].includes("\n") ? "\n" : "") + lines.join("");
}

/** What the innermost brackets hold, and what stands round them. It stops after `most` + 1 of them. */
function innermost(text: string, start: number, most: number): { rows: string[]; gaps: string[] } | undefined {
  const rows: string[] = [];
  const gaps: string[] = [];
  const bracket = /np\.(?:float|int)\d+\([^()]*\)|[[\](){}]/g;
  let [opened, closed] = [-1, start];
  bracket.lastIndex = start;
  for (let found = bracket.exec(text); found && rows.length <= most; found = bracket.exec(text)) {
    if (found[0].length > 1) continue;
    if (!CLOSERS.includes(found[0])) opened = found.index;
    else if (opened >= 0) {
      gaps.push(text.slice(closed, opened));
      rows.push(text.slice(opened + 1, found.index));
      [opened, closed] = [-1, found.index + 1];
    }
  }
  if (rows.length === 0) return undefined;
  gaps.push(text.slice(closed));
  return {
    rows: rows.map((row) => (row.includes("np.") ? row.replace(/np\.(?:float|int)\d+\(|\)/g, "") : row)),
    gaps: gaps.map((gap) => gap.replace(/,\s{1,20}dtype=[\w.]+/, "").replace(/^\)?([\s,]*|\[)array\($/, "$1")),
  };
}
