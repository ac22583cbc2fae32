import { isSameModel, rankedGroups } from "../../analysis/suite/groups.js";
import type { SuiteResults } from "../../analysis/suite/results.js";
import type { SuiteFindings } from "../../api/suite-summary.js";
import { DEFAULT_INDICATOR } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { inSentence, type RunSet } from "../../reports/report.js";
import { groupsOf, topicOf } from "../../reports/suite/parts.js";
import { LISTENING, suiteReport } from "../../reports/suite/report.js";
import { counted } from "../../text/words.js";
import type { Chart } from "../chart.js";
import { choiceForm, queryOf, type RefusedChoices } from "../choices.js";
import { html } from "../html.js";
import { page } from "../layout.js";
import { card, facts, isRunning, moment, progressBars, suiteAddress } from "../parts.js";
import { methodNames, pensFor } from "../pens.js";
import { chartSection, ReportView } from "../report.js";
import { criticalDifferenceChart } from "./critical-difference.js";
import { gainChart } from "./gains.js";
import { reachedCharts } from "./reached.js";
import { howToRepeat } from "./repeat.js";
import { addressOfStudy, studyList } from "./studies.js";

const FILES = ["report.html", "results.csv", "solutions.csv"];

export function suiteCharts(
  results: SuiteResults,
  summary: SuiteFindings,
): Record<"diagrams" | "gains" | "curves", Chart[]> {
  const pen = pensFor(results.suite.progress.map(({ method }) => method));
  return {
    diagrams: summary.rankings
      .filter(({ methods }) => methods.length > 1)
      .map((ranking) => criticalDifferenceChart(ranking, topicOf(summary), pen)),
    gains: groupsOf(summary).flatMap((group) => {
      const matching = summary.listening.filter((gain) => isSameModel(gain, group));
      return matching.length > 0 ? [gainChart(matching, !group.model.ignoresValue, pen)] : [];
    }),
    curves: rankedGroups(results.studies).flatMap((group) => reachedCharts(group, results, pen)),
  };
}

/** A suite's page, or with `isReport` the same as a file that needs no server. */
export function suitePage(
  results: SuiteResults,
  summary: SuiteFindings,
  isReport: boolean,
  refused?: RefusedChoices,
): string {
  const { name, label, createdAt, progress, instanceCount, studies } = results.suite;
  const report = suiteReport(summary);
  const names = methodNames(progress.map(({ method }) => method));
  const runsAt = ({ study, method }: RunSet): string =>
    `${studies.filter((member) => member.name === study).map((member) => addressOfStudy(member, summary, method))}#runs`;
  const view = new ReportView(report, names, isReport ? undefined : runsAt);
  const address = suiteAddress(name);
  const choices = { ...summary.given };
  const server = { address: `/v1${address}`, query: queryOf(choices), files: FILES };
  const horizons = new Set(summary.studyDefinitions.map((definition) => inForce({ definition }).horizon));
  const defaults = {
    indicator: `Default: ${inSentence(DEFAULT_INDICATOR)}`,
    reference: "Automatic",
    horizon: [...horizons].join(", "),
  };
  const { Label: _, Studies: _count, ...setup } = report.setup;
  const isPlaying = studies.length > 0 && isRunning(progress);
  const { diagrams, gains, curves } = suiteCharts(results, summary);
  const listening = report.sections.find(({ heading }) => heading === LISTENING);

  const content = html`<h1>${name}</h1>
    <p class="quiet">${label && html`${label}<br>`}A suite of ${counted(studies.length, "study")}, created ${moment(createdAt)}.</p>
    ${facts(setup)}
    ${isPlaying && card(html`<h3>Finished runs</h3><div class="scroll">${progressBars(progress, instanceCount)}</div>`)}
    ${!isReport && choiceForm({ address, choices, refused, methods: names, defaults })}
    ${view.verdict()}
    ${chartSection(gains.length > 0 ? "Who wins, and who listens" : "Who wins", [...diagrams, ...gains])}
    ${report.tables.length > 0 && html`<h2>The table</h2>${report.tables.map((table) => view.table("The table", table))}`}
    ${listening && view.section(listening)}
    ${view.notes()}
    ${view.downloads(summary, isReport ? undefined : server)}
    ${chartSection("Iteration by iteration", curves)}
    ${report.sections.filter((section) => section !== listening).map((section) => view.section(section))}
    ${studies.length > 0 && [studyList(results, summary, isReport ? view : undefined), howToRepeat(summary, report.origin)]}`;
  return page(name, content, isReport ? "standalone" : refused ? "still" : "live");
}
