import type { Chart } from "../pages/chart.js";
import { inFormat } from "../reports/formats.js";
import type { Report } from "../reports/report.js";
import { toTerminal } from "../reports/terminal.js";

export async function chartsJson(charts: Record<string, Chart[]>): Promise<string> {
  const { chartFiles } = await import("../pages/chart.js");
  return JSON.stringify({ charts: chartFiles(Object.values(charts).flat()) });
}

/** `file` is `summary`, which is JSON, or that with the ending `.md`, `.tex` or `.txt`. */
export function summaryAs(file: string, findings: { name: string }, report: Report): string {
  if (file === "summary.txt") return toTerminal(report);
  return inFormat(file === "summary" ? "json" : file === "summary.md" ? "markdown" : "latex", findings, report);
}
