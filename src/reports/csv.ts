import { stringify } from "csv-stringify/sync";
import { printable, type Table } from "./report.js";

export type CsvCell = string | number | undefined;

/** Numbers read back exactly, and a figure that does not apply is empty. Pass users' text through `asText`. */
export function csvLines(rows: CsvCell[][]): string {
  return stringify(rows, { quoted_match: ";" });
}

/**
 * An apostrophe keeps a spreadsheet from running a name as a formula, even one that splits it at a semicolon.
 * csv-stringify's own would also mark negative numbers.
 */
export function asText(name: string): string {
  return printable(name).replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
}

/** A table as it is printed. The byte order mark lets a spreadsheet read its signs as UTF-8. */
export function tableCsv({ head, rows }: Table): string {
  const cell = (text: string): string => (/^-\d+(\.\d+)?%?$/.test(text) ? text : asText(text));
  return `\uFEFF${csvLines([head, ...rows].map((row) => row.map(cell)))}`;
}
