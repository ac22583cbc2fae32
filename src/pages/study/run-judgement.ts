import * as Plot from "@observablehq/plot";
import { verdictIndicators } from "../../analysis/study/comparisons.js";
import { isFinished, type MeasuredRun, type Results } from "../../analysis/study/results.js";
import type { Definition } from "../../api/studies.js";
import { inForce } from "../../api/summary.js";
import { regretsOf, TARGETS, targetScore } from "../../indicators/regret.js";
import { FIGURE_NAMES, FIGURES, type FigureName } from "../../indicators/table.js";
import { inSentence } from "../../reports/report.js";
import { exactPercent, printed } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { type Chart, figure as chartFigure, iterationAxis, numberAxis } from "../chart.js";
import { type Choices, queryOf, type RunListing } from "../choices.js";
import { type Content, html } from "../html.js";
import { card, sessionAddress } from "../parts.js";
import { methodNames, type Pen, pensFor } from "../pens.js";
import { table } from "../table.js";
import { bestInPercent } from "./curves.js";
import { byMerit, runText } from "./runs.js";

/** The figure that the reader was looking at on the way to a run. */
export function figureInView(definition: Definition, { by, indicator }: Choices & RunListing): FigureName {
  return FIGURE_NAMES.find((name) => name === (by ?? indicator)) ?? verdictIndicators({ definition })[0];
}

/** A run's figure, beside those of the other methods. `results` holds only the runs with its person. */
export function runJudgement(results: Results, id: string, figure: FigureName, view: Choices & RunListing): Content {
  const { definition, progress } = results.study;
  const run = results.runs.find((other) => other.id === id);
  if (!run) return false;
  const goal = inForce({ definition, given: results.given });
  const methods = progress.map(({ method }) => method);
  const names = methodNames(methods);
  const runs = results.runs.toSorted((a, b) => byMerit(b, a, figure)).filter(({ status }) => status !== "active");
  const rows = runs.map((other) => [
    other === run
      ? html`<strong>${names.get(other.method)}</strong>`
      : html`<a class="cell" href="${sessionAddress(other.id)}${queryOf(view)}">${names.get(other.method)}</a>`,
    other === run ? html`<strong>${runText(other, figure)}</strong>` : runText(other, figure),
  ]);
  const { label, help } = FIGURES[figure];
  const value = run.indicators[figure];
  const absent = isFinished(run) ? "none" : "none, since the run failed";
  const chart = trackChart(runs.filter(isFinished), run, figure, goal, pensFor(methods));
  return html`<h2 id="judgement">Its ${inSentence(figure)}: ${value === undefined ? absent : printed(FIGURES[figure], value)}</h2>
    <p class="quiet">${help} A relative value is a solution's worth to this person, as a share of their optimum.
      The horizon is ${counted(goal.horizon, "iteration")}, and the target ${exactPercent(goal.targetValue)}.</p>
    <div class="columns">${chart && chartFigure(chart)}
      ${card(html`<h3>With the same person</h3>${table("With the same person", ["Method", figure === "accuracy" ? `${label} / iterations to the target` : label], rows, 1)}`)}</div>`;
}

/** What a figure is taken from, for each iteration of a run. */
interface Trace {
  label: string;
  of(run: MeasuredRun, last: number): (number | undefined)[];
  hasTarget?: boolean;
}

function traceOf(figure: FigureName): Trace {
  const { label, style, byIteration, of } = FIGURES[figure];
  if (["accuracy", "anytimeAccuracy", "iterationsToTarget"].includes(figure))
    return { label: "Best relative value so far (%)", of: bestInPercent, hasTarget: true };
  if (figure === "targetScore") return { label: `Share of the ${TARGETS.length} targets reached (%)`, of: targetsMet };
  const scale = style === "percent" ? 100 : 1;
  return {
    label: style === "percent" ? `${label} (%)` : label,
    of: (run) =>
      (byIteration?.(run) ?? run.steps.map((_, index) => of(run, index + 1))).map((value) => value && scale * value),
  };
}

function targetsMet({ steps, regretScale }: MeasuredRun, last: number): number[] {
  const scores = steps.map(({ score }) => score);
  return regretScale ? regretsOf(scores, regretScale, last).map((regret) => 100 * targetScore([regret])) : [];
}

function trackChart(
  runs: MeasuredRun[],
  shown: MeasuredRun,
  figure: FigureName,
  { horizon, targetValue }: { horizon: number; targetValue: number },
  penOf: (method: string) => Pen,
): Chart | undefined {
  const { label, of, hasTarget } = traceOf(figure);
  const last = Math.max(horizon, ...runs.map(({ steps }) => steps.length));
  const lines = runs.map((run) => ({ run, points: of(run, last).map((value, index) => [index + 1, value]) }));
  if (!lines.some(({ points }) => points.some(([, value]) => value !== undefined))) return undefined;
  const guide = { strokeOpacity: 0.45, strokeDasharray: "2 3" };
  const marked = `the horizon${hasTarget ? ` and the ${exactPercent(targetValue)} target` : ""}`;
  return {
    file: "same-person",
    title: "What the figure is taken from",
    caption: `Each method's finished run with this person${isFinished(shown) ? "; the thick line is this run" : ""}. Grey dots mark ${marked}.`,
    keys: runs.map(({ method }) => ({ label: method, ...penOf(method), mark: "line" })),
    plot: {
      x: iterationAxis(last),
      y: { ...numberAxis(label), nice: true },
      marks: [
        Plot.ruleX([horizon], guide),
        Plot.ruleY(hasTarget ? [100 * targetValue] : [], guide),
        ...lines.map(({ run, points }) => {
          const { colour, dash } = penOf(run.method);
          const strokeWidth = run === shown ? 3.5 : 1.5;
          return Plot.line(points, {
            stroke: colour,
            strokeDasharray: dash,
            strokeWidth,
            marker: points.length === 1 && "dot",
          });
        }),
      ],
    },
  };
}
