import * as Plot from "@observablehq/plot";
import type { Listening } from "../../api/suite-summary.js";
import { inSentence } from "../../reports/report.js";
import { gainStatus, percentagePoints, personInWords } from "../../reports/suite/parts.js";
import { type Chart, fitted, numberAxis, textWidth } from "../chart.js";
import type { Pen } from "../pens.js";

const ROW = 34;

/** One decision maker's gains over the placebo, from the largest. */
export function gainChart(gains: Listening[], isFair: boolean, penOf: (method: string) => Pen): Chart {
  const [{ indicator }] = gains;
  const person = personInWords(gains[0]);
  const rows = gains
    .toSorted((a, b) => b.meanGain - a.meanGain)
    .map((gain, row) => ({
      row,
      name: fitted(gain.method, 230),
      colour: penOf(gain.method).colour,
      mean: 100 * gain.meanGain,
      low: 100 * (gain.interval?.low ?? gain.meanGain),
      high: 100 * (gain.interval?.high ?? gain.meanGain),
      figure: percentagePoints(gain.meanGain),
      isShown: gainStatus(gain) === "gain",
    }));
  const [least, most] = [Math.min(0, ...rows.map(({ low }) => low)), Math.max(0, ...rows.map(({ high }) => high))];
  const stroke = ({ colour }: { colour: string }): string => colour;
  const unfair = isFair ? "" : " This model does not follow its value function, so this does not measure listening.";
  return {
    file: `listening-${person.replace(/\W+/g, "-")}`,
    title: `Gain over the placebo under ${person}`,
    caption: `The mean gain in ${inSentence(indicator)} on the same instances, with its 95% interval. A method that ignores what it is told gains nothing.${unfair}`,
    keys: [
      { label: "A gain is shown", colour: "currentColor", mark: "dot" },
      { label: "None is shown", colour: "currentColor", mark: "ring" },
    ],
    plot: {
      height: 56 + ROW * rows.length,
      marginLeft: 20 + Math.max(...rows.map(({ name }) => textWidth(name))),
      marginRight: 58,
      x: {
        ...numberAxis("Gain (percentage points)"),
        domain: least < most ? [least, most] : [-1, 1],
        nice: true,
        inset: 8,
      },
      y: { domain: [rows.length - 0.5, -0.5], axis: null },
      marks: [
        Plot.ruleX([0], { strokeOpacity: 0.6 }),
        Plot.ruleY(rows, { y: "row", x1: "low", x2: "high", stroke, strokeWidth: 2.5 }),
        Plot.dot(rows, {
          x: "mean",
          y: "row",
          r: 4,
          stroke,
          strokeWidth: 2,
          fill: (row) => (row.isShown ? row.colour : "none"),
        }),
        Plot.text(rows, { y: "row", text: "name", frameAnchor: "left", textAnchor: "end", dx: -8 }),
        Plot.text(rows, { y: "row", text: "figure", frameAnchor: "right", dx: 50 }),
      ],
    },
  };
}
