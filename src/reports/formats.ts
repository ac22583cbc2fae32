import { toLatex } from "./latex.js";
import { toMarkdown } from "./markdown.js";
import { type Report, verdictIn } from "./report.js";

export type Format = "json" | "markdown" | "latex";

export function inFormat(format: Format, figures: { name: string }, report: Report): string {
  // The verdict comes straight after the name.
  if (format === "json")
    return JSON.stringify(Object.assign({ name: figures.name, verdict: verdictIn(report) }, figures));
  return format === "markdown" ? toMarkdown(report) : toLatex(report);
}
