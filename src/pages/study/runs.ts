import { verdictIndicators } from "../../analysis/study/comparisons.js";
import { byMethod, type MeasuredRun, type Results } from "../../analysis/study/results.js";
import type { Findings } from "../../api/summary.js";
import { FIGURE_NAMES, FIGURES, type FigureName } from "../../indicators/table.js";
import { inSentence } from "../../reports/report.js";
import { ABSENT, printed, rounded } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { type Choices, queryOf, type RunListing } from "../choices.js";
import { type Content, type Html, html } from "../html.js";
import { card, pageOf, pager, sessionAddress } from "../parts.js";
import { table } from "../table.js";

const INSTANCES_PER_PAGE = 20;

/** From low to high is from worst to best: failed, finished without the figure, by the figure, and not yet ended. */
function merit(run: MeasuredRun | undefined, figure: FigureName): [group: number, figure: number] {
  if (!run || run.status === "active") return [3, 0];
  if (run.status === "failed") return [0, 0];
  const value = run.indicators[figure];
  return value === undefined ? [1, 0] : [2, value * (FIGURES[figure].better || 1)];
}

/** Orders runs from worst to best. */
export function byMerit(a: MeasuredRun | undefined, b: MeasuredRun | undefined, figure: FigureName): number {
  const [first, second] = [merit(a, figure), merit(b, figure)];
  return first[0] - second[0] || first[1] - second[1];
}

export function runText(run: MeasuredRun, figure: FigureName): Content {
  if (run.status !== "finished") return html`<span class="${run.status}">${run.status}</span>`;
  const text = printed(FIGURES[figure], run.indicators[figure]);
  return figure === "accuracy" ? `${text} / ${run.indicators.iterationsToTarget ?? ABSENT}` : text;
}

/** A row for each instance. Without a `view` it is the report's: all of them, folded away, with no links. */
export function runTable(
  { study, runs }: Results,
  summary: Findings,
  names: Map<string, Content>,
  view?: Choices & RunListing,
): Content {
  if (runs.length === 0) return false;
  const figure = FIGURE_NAMES.find((name) => name === view?.by) ?? verdictIndicators(summary)[0];
  const byInstance = new Map(
    [...byMethod(runs)].map(([method, played]) => [method, new Map(played.map((run) => [run.instance, run]))]),
  );
  const sorted = view?.sort === undefined ? undefined : byInstance.get(view.sort);
  const instances = study.instances.toSorted((a, b) =>
    byMerit(sorted?.get(a.instance), sorted?.get(b.instance), figure),
  );
  // The column that the rows are sorted by comes first, where a phone shows it.
  const columns = [...byInstance].sort(([, a], [, b]) => Number(b === sorted) - Number(a === sorted));
  const paging = pageOf(view?.runs, instances.length, INSTANCES_PER_PAGE);
  const query = queryOf({ ...view, runs: view?.runs && paging.number });

  const cell = (run: MeasuredRun | undefined): Content => {
    if (!run) return html`<span class="quiet">not opened</span>`;
    return view ? html`<a href="${sessionAddress(run.id)}${query}">${runText(run, figure)}</a>` : runText(run, figure);
  };
  const head = (method: string): Content =>
    view
      ? html`<a class="cell${method === view.sort && " tight"}" href="${queryOf({ ...view, sort: method, runs: undefined })}#runs">${names.get(method)}${method === view.sort && "\u00a0▲"}</a>`
      : names.get(method);
  const rows = (view ? instances.slice(paging.offset, paging.offset + paging.limit) : instances).map(
    ({ instance, weights }) => [
      instance,
      ...columns.map(([, played]) => cell(played.get(instance))),
      weights.map((weight) => rounded(weight, 3)).join(", "),
    ],
  );
  const list = table("Runs", ["Instance", ...columns.map(([method]) => head(method)), "Weights"], rows, 1);
  return html`<h2 id="runs">Runs</h2><p class="quiet">${legend(figure)} ${view && order(sorted && view.sort)}</p>
    ${card(view ? list : html`<details><summary>All ${counted(study.instanceCount, "instance")}</summary>${list}</details>`)}
    ${view && pager("runs", paging, (number) => `${queryOf({ ...view, runs: number })}#runs`)}`;
}

function legend(figure: FigureName): string {
  if (figure === "accuracy") return "Each run's accuracy / its iterations to the target; a dash means never.";
  return `Each run's ${inSentence(figure)}; a dash means that it has none.`;
}

function order(method: string | undefined): Html {
  if (method === undefined) return html`<span class="download">A method's name puts its worst runs first.</span>`;
  return html`Those of <strong>${method}</strong> are in order, worst first.`;
}
