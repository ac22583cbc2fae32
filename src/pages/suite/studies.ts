import type { SuiteResults } from "../../analysis/suite/results.js";
import type { SuiteFindings } from "../../api/suite-summary.js";
import type { SuiteStudy } from "../../api/suites.js";
import { sum } from "../../lists.js";
import { methodTable } from "../../reports/study/tables.js";
import { personInWords, problemInWords } from "../../reports/suite/parts.js";
import { ABSENT } from "../../text/numbers.js";
import { narrowedTo, queryOf } from "../choices.js";
import { type Content, type Html, html } from "../html.js";
import { card, studyAddress } from "../parts.js";
import type { ReportView } from "../report.js";
import { table } from "../table.js";

/** A study's page, judged as its suite is. With `sort`, that method's worst runs come first. */
export function addressOfStudy(
  { name, progress }: SuiteStudy,
  { given, indicator }: SuiteFindings,
  sort?: string,
): string {
  const present = progress.map(({ method }) => method);
  return studyAddress(name) + queryOf({ ...narrowedTo(present, { ...given, indicator }), sort });
}

/** A link to each study. A report has no server, so with `inside` the links lead to the study's figures further down, which begin with the suite's indicator. */
export function studyList({ suite, studies }: SuiteResults, summary: SuiteFindings, inside?: ReportView): Html {
  const { rows } = summary;
  const cells = studies.map((study, index): Content[] => [
    html`<a href="${inside ? `#study-${index + 1}` : addressOfStudy(study, summary)}">${rows[index].title}</a>`,
    personInWords(study),
    study.objectiveCount,
    `${sum(study.progress.map(({ finished }) => finished))} of ${study.instanceCount * suite.progress.length}`,
  ]);
  const details = (view: ReportView): Html[] =>
    studies.map((study, index) => {
      const all = methodTable(study.figures);
      const isJudgedBy = (row: number): boolean => all.runs?.[row][1]?.figure === summary.indicator;
      const order = [...all.rows.keys()]
        .filter((row) => all.rows[row].slice(1).some((cell) => cell !== ABSENT))
        .sort((a, b) => Number(isJudgedBy(b)) - Number(isJudgedBy(a)));
      const bold = order.map((row) => all.head.map(() => isJudgedBy(row)));
      const known = { ...all, rows: order.map((row) => all.rows[row]), bold, runs: undefined };
      return html`<div id="study-${index + 1}"><h3>${problemInWords(rows[index])} under ${personInWords(study)}</h3>
        ${known.rows.length > 0 ? view.table(study.name, known) : html`<p>No method has opened a run.</p>`}</div>`;
    });
  return html`<h2 id="studies">The studies</h2>
    ${card(table("Studies", ["Problem", "Decision maker", "Objectives", "Finished runs"], cells, 2))}
    ${inside && html`<details class="card"><summary>Show each study's figures</summary>${details(inside)}</details>`}`;
}
