import * as Plot from "@observablehq/plot";
import { type Findings, inForce } from "../../api/summary.js";
import { FIGURES } from "../../indicators/table.js";
import { gridCellText, gridLayout } from "../../reports/study/grid.js";
import { exactPercent } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { CENTRED, type Chart, shortened, WIDTH } from "../chart.js";
import { html } from "../html.js";
import { methodName } from "../pens.js";

/** Beyond this many cells, figures in them would not be read. */
const MOST_LABELLED = 600;

/** The paper's Tables 2 and 3. All methods share one scale for each indicator. */
export function heatMaps(summary: Findings, penIndexOf: (method: string) => number): Chart[] {
  const layout = gridLayout(summary);
  if (!layout || !summary.grid?.length) return [];
  const { rows, columns } = layout;
  const { horizon, targetValue } = inForce(summary);
  const isLabelled = rows.length * columns.length <= MOST_LABELLED;
  const marginLeft = layout.rowTitle ? 40 + 7 * Math.min(30, Math.max(...rows.map((row) => row.length))) : 8;
  const ticks = (labels: string[]): Plot.ScaleOptions => ({
    ...CENTRED,
    domain: [...labels.keys()],
    tickFormat: (index: number) => shortened(labels[index], 30),
    ticks: [...labels.keys()].filter((index) => isLabelled || index % Math.ceil(labels.length / 8) === 0),
    tickSize: 0,
    padding: isLabelled ? 0.04 : 0,
  });

  return (["accuracy", "iterationsToTarget"] as const).flatMap((indicator) => {
    const all = (summary.grid ?? []).flatMap((cell) => cell[indicator] ?? []).sort((a, b) => a - b);
    const [lowest, highest] = [all[0], all[all.length - 1]];
    const merit = (figure: number): number =>
      highest === lowest ? 1 : (indicator === "accuracy" ? figure - lowest : highest - figure) / (highest - lowest);
    const what =
      indicator === "accuracy"
        ? `Accuracy in ${counted(horizon, "iteration")}.`
        : `Iterations to ${exactPercent(targetValue)}; a grey cell never got there.`;
    return [...layout.cells].flatMap(([method, runs], methodIndex) => {
      const cells = runs.flatMap((cell, index) => {
        const figure = cell?.[indicator];
        const position = { x: index % columns.length, y: Math.floor(index / columns.length) };
        return cell
          ? [
              {
                ...position,
                merit: figure === undefined ? undefined : merit(figure),
                text: gridCellText(cell, indicator),
              },
            ]
          : [];
      });
      if (cells.length === 0) return [];
      return {
        file: `grid-${indicator}-${methodIndex + 1}`,
        title: html`${FIGURES[indicator].label}: ${methodName(method, penIndexOf(method))}`,
        caption: `${what} Darker is better, on one scale for all methods.`,
        plot: {
          width: isLabelled ? Math.max(WIDTH, marginLeft + 20 + 54 * columns.length) : WIDTH,
          height: 70 + (isLabelled ? 36 * rows.length : Math.min(400, 36 * rows.length)),
          marginLeft,
          marginTop: 24,
          x: { ...ticks(columns), label: shortened(layout.columnTitle, 50) },
          y: { ...ticks(rows), label: shortened(layout.rowTitle, 40), axis: layout.rowTitle ? "left" : null },
          color: { type: "linear", scheme: "blues", domain: [0, 1], range: [0.08, 0.9] },
          marks: [
            Plot.text([shortened(`${FIGURES[indicator].label}, ${method}`, 50)], { frameAnchor: "top", dy: -20 }),
            Plot.cell(
              cells.filter((cell) => cell.merit === undefined),
              { x: "x", y: "y", fill: "#bbbbbb" },
            ),
            Plot.cell(
              cells.filter((cell) => cell.merit !== undefined),
              { x: "x", y: "y", fill: "merit" },
            ),
            Plot.text(isLabelled ? cells : [], {
              x: "x",
              y: "y",
              text: "text",
              fill: { value: (cell) => (cell.merit > 0.68 ? "#fff" : "#000"), scale: null },
            }),
          ],
        },
      };
    });
  });
}
