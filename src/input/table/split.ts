import { overLimit } from "../../api/refusal.js";
import { grouped } from "../../text/words.js";

/** In order of preference, where several fit equally well. A space stands for any run of white space. */
export const SEPARATORS = ["\t", ";", ",", " ", "|"];
const MOST_COLUMNS = 100_000;

/** A line's trimmed cells, without the empty ones at its end; undefined if it ends inside quotes. */
export function splitLine(text: string, separator: string): string[] | undefined {
  let cells: string[] | undefined;
  if (text.includes('"')) cells = separator === " " ? splitQuotedWords(text) : splitQuoted(text, separator);
  else cells = separator === " " ? text.trim().split(/\s+/, MOST_COLUMNS + 1) : text.split(separator, MOST_COLUMNS + 1);
  if (!cells) return undefined;
  if (cells.length > MOST_COLUMNS) {
    const advice = "If it is transposed, write one row for each solution.";
    throw overLimit("", `The table has too many columns: the limit is ${grouped(MOST_COLUMNS)}. ${advice}`);
  }
  for (let column = 0; column < cells.length; column++) cells[column] = cells[column].trim();
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function splitQuotedWords(text: string): string[] {
  const cells: string[] = [];
  for (const [word, inner] of text.matchAll(/"([^"]*)"(?!\S)|\S+/g))
    if (cells.push(inner ?? word) > MOST_COLUMNS) break;
  return cells;
}

/** RFC 4180, but spaces may stand round the quotes, and a quote inside a bare cell is text. */
function splitQuoted(text: string, separator: string): string[] | undefined {
  const cells: string[] = [];
  for (let start = 0; start <= text.length && cells.length <= MOST_COLUMNS; ) {
    while (text[start] === " ") start++;
    let close = start;
    if (text[start] === '"') {
      close = text.indexOf('"', start + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
    }
    const next = text.indexOf(separator, close);
    const end = next < 0 ? text.length : next;
    const isQuoted = close > start && text.slice(close + 1, end).trim() === "";
    const cell = isQuoted ? text.slice(start + 1, close) : text.slice(start, end);
    cells.push(isQuoted ? cell.split('""').join('"') : cell);
    start = end + 1;
  }
  return cells;
}
