import { toLatex } from "./latex.js";
import { toMarkdown } from "./markdown.js";
import { type Report, verdictIn } from "./report.js";

export type Format = "json" | "markdown" | "latex";

/** A study's or a suite's figures with its verdict, which comes straight after the name. */
function withVerdict<Figures extends { name: string }>(
  figures: Figures,
  report: Pick<Report, "cautions" | "verdict">,
): Figures & { verdict: string[] } {
  return Object.assign({ name: figures.name, verdict: verdictIn(report) }, figures);
}

export function inFormat(format: Format, figures: { name: string }, report: Report): string {
  if (format === "json") return JSON.stringify(withVerdict(figures, report));
  return format === "markdown" ? toMarkdown(report) : toLatex(report);
}
