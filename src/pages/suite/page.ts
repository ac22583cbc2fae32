import { suiteReport } from "../../reports/suite/report.js";
import type { SuiteResults } from "../../suites/results.js";
import { summariseSuite } from "../../suites/summary.js";
import { html } from "../html.js";
import { page } from "../layout.js";
import { facts, isRunning, methodName, suiteAddress } from "../parts.js";
import { queryOf, ReportView } from "../report.js";

const FILES = ["report.html", "results.csv"];

/** A suite's page, or with `isReport` the same as a file that needs no server. */
export function suitePage(results: SuiteResults, isReport: boolean): string {
  const { name, progress, studies } = results.suite;
  const summary = summariseSuite(results);
  const report = suiteReport(summary);
  const placeOf = (method: string): number => progress.findIndex((own) => own.method === method);
  const view = new ReportView(report, new Map(summary.methods.map((own) => [own, methodName(own, placeOf(own))])));
  const server = { address: `/v1${suiteAddress(name)}`, query: queryOf({ ...summary.given }), files: FILES };
  const { Label: _, ...setup } = report.setup;
  const isLive = studies.length > 0 && isRunning(progress);

  const content = html`<h1>${name}</h1>
    ${facts(setup)}
    ${view.verdict()}
    ${report.tables.map((own) => view.table("The table", own))}
    ${view.downloads(summary, isReport ? undefined : server)}`;
  return page(name, content, isReport ? "standalone" : isLive ? "live" : "still");
}
