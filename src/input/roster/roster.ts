import { faultInName, nameKey, tidyName } from "../../api/names.js";
import { invalid } from "../../api/refusal.js";
import { listed, quoted } from "../../text/words.js";
import { decodeFile } from "../decode.js";
import type { NumberedText } from "../table/lines.js";
import { badLine, type Column, columnOf } from "./column.js";

/** A class list, as an editor, a spreadsheet or a gradebook saves it. */

/** A line with no content: empty cells, a rule, Excel's line that names the separator, or a Markdown fence. */
const BLANK = /^(?:[ ,;|"]*|[ |:+=-]*(?:---|===)[ |:+=-]*|"?sep=.?"?|```.*)$/;
/** What gradebooks and spreadsheets put among the people. */
const NO_PERSON =
  /^(?:points possible|student, test|test student|(?:(?:grand |sub)?totals?|(?:class )?(?:average|mean|median)):?)$/i;
const TEAMS = /(?<![a-z])(?:team|group)/i;

export interface RosterOptions {
  /** The heading of the names. */
  column?: string;
  /** Rows with the same name are one team's members. A heading with "team" or "group" says so too. */
  teams?: boolean;
}

export interface Roster {
  names: string[];
  /** What was taken and what was left out, in sentences. */
  notes: string[];
  /** The file is not Unicode, so a letter outside ASCII may have been misread. */
  isGuessed: boolean;
}

/** Reads one name on each line, or a column of a table. Every line with content is a name, or is named in a note. */
export function readRoster(bytes: Uint8Array, options: RosterOptions = {}): Roster {
  const { text, isGuessed } = decodeFile(bytes);
  const lines = text
    .split(/\r\n?|\n/)
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ text }) => !BLANK.test(tidyName(text)));
  const column = columnOf(lines, options.column);
  const { heading, cells } = column;
  const rows = new Set([heading, ...cells].map((cell) => cell?.number));
  const others = lines.filter(({ number }) => !rows.has(number));
  const empty = cells.filter(({ text }) => text === "");
  if (heading && empty.length > 0 && options.column === undefined) {
    const advice = "Choose a column with --column; its empty cells are then left out.";
    throw badLine(empty[0], `has no name under ${quoted(heading.text)}. ${advice}`);
  }
  const isNoPerson = ({ text }: NumberedText): boolean => heading !== undefined && NO_PERSON.test(text);
  const isHeading = ({ text }: NumberedText): boolean => text === heading?.text;
  const named = cells.filter((cell) => cell.text !== "" && !isNoPerson(cell) && !isHeading(cell));
  const names = distinctNames(named, options.teams || TEAMS.test(heading?.text ?? ""));
  const notes = [
    ...taken(column),
    ...leftOut(others, "as a title or a comment"),
    ...leftOut(cells.filter(isHeading), "as a repeat of the header"),
    ...leftOut(cells.filter(isNoPerson), "as no entrant"),
    ...leftOut(empty, "for an empty cell"),
    ...(names.length < named.length ? ["Rows with the same name share one token."] : []),
  ];
  if (names.length === 0) throw invalid("", ["There is no name in it. Write one on each line.", ...notes].join(" "));
  return { names, notes, isGuessed };
}

/** Each in its first spelling. */
function distinctNames(cells: NumberedText[], mayRepeat: boolean): string[] {
  const seen = new Map<string, NumberedText>();
  for (const cell of cells) {
    const fault = faultInName(cell.text);
    if (fault) throw badLine(cell, `has a name that ${fault}. Change it, or remove the line.`);
    const earlier = seen.get(nameKey(cell.text));
    if (!earlier) seen.set(nameKey(cell.text), cell);
    else if (!mayRepeat) {
      const advice = "Give two people different names, or pass --teams if they share one token.";
      throw badLine(cell, `has ${quoted(cell.text)}, as line ${earlier.number} does. ${advice}`);
    }
  }
  return [...seen.values()].map(({ text }) => text);
}

function taken({ heading, cells: [first] }: Column): string[] {
  if (heading) return [`Took the names under ${quoted(heading.text)}, the heading in line ${heading.number}.`];
  return first ? [`Found no heading, so the first name is ${quoted(first.text)}.`] : [];
}

function leftOut(lines: NumberedText[], reason: string): string[] {
  const shown = lines.map(({ number, text }) => (text === "" ? number : `${number} (${quoted(tidyName(text))})`));
  if (shown.length === 0) return [];
  return [`Left out line${shown.length === 1 ? "" : "s"} ${listed(shown, "and", shown.length)} ${reason}.`];
}
