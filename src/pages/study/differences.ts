import * as Plot from "@observablehq/plot";
import { INDICATOR_NAMES } from "../../reports/study/tables.js";
import { quantile } from "../../statistics/describe.js";
import { pairedDifferences } from "../../studies/results.js";
import { type Chart, numberAxis, shortened, thinned } from "../chart.js";
import type { Series } from "./curves.js";

const MOST_PAIRS = 15;
const MOST_DOTS = 200;

/** `better` is 1 where more is better, and −1 where less is. */
const MEASURES = [
  { indicator: "accuracy", unit: "percentage points", scale: 100, better: 1 },
  { indicator: "iterationsToTarget", unit: "iterations", scale: 1, better: -1 },
  { indicator: "volume", unit: "volume", scale: 1, better: -1 },
] as const;

/** For each indicator, a strip of dots for each pair of methods. */
export function differenceCharts(series: Series[]): Chart[] {
  const pairs = series.flatMap((first, index) => series.slice(index + 1).map((second) => ({ first, second })));
  return MEASURES.flatMap(({ indicator, unit, scale, better }) => {
    const strips = pairs
      .slice(0, MOST_PAIRS)
      .map((pair) => ({
        ...pair,
        sorted: pairedDifferences(pair.first.runs, pair.second.runs, indicator)
          .map((difference) => scale * difference)
          .sort((a, b) => a - b),
      }))
      .filter(({ sorted }) => sorted.length > 0);
    if (strips.length === 0) return [];
    const reach = Math.max(...strips.flatMap(({ sorted }) => [-sorted[0], sorted[sorted.length - 1]])) || 1;
    const dots = strips.flatMap(({ first, second, sorted }, row) =>
      thinned(sorted, MOST_DOTS).map((difference, index) => ({
        difference,
        // Multiples of the golden ratio spread the dots evenly, and the same way every time.
        row: row + 0.6 + 0.5 * (((index * 0.618034) % 1) - 0.5),
        colour: difference === 0 ? "#888888" : difference * better > 0 ? first.colour : second.colour,
      })),
    );
    const boxes = strips.map(({ first, second, sorted }, row) => ({
      row,
      label: `${shortened(first.name, 26)} − ${shortened(second.name, 26)}`,
      low: quantile(sorted, 0.25),
      median: quantile(sorted, 0.5),
      high: quantile(sorted, 0.75),
    }));
    const strip = { y1: ({ row }: { row: number }) => row + 0.3, y2: ({ row }: { row: number }) => row + 0.9 };
    const cut = [
      strips.some(({ sorted }) => sorted.length > MOST_DOTS) ? ` At most ${MOST_DOTS} dots a pair are drawn.` : "",
      pairs.length > MOST_PAIRS ? ` Only the first ${MOST_PAIRS} pairs are drawn.` : "",
    ];
    const drawn = series.filter((method) => strips.some(({ first, second }) => first === method || second === method));
    return {
      file: `difference-${indicator}`,
      title: INDICATOR_NAMES[indicator],
      caption: `Each dot is one decision maker, in the colour of the method that did better. The box shows the median and the quartiles.${cut.join("")}`,
      keys: drawn.map(({ name, colour }) => ({ label: name, colour, mark: "dot" as const })),
      plot: {
        height: 56 + strips.length * (strips.length === 1 ? 130 : 76),
        marginLeft: 24,
        marginRight: 24,
        marginTop: 4,
        x: { ...numberAxis(`Difference in ${unit}`), domain: [-reach, reach], nice: true },
        y: { domain: [strips.length, 0], axis: null },
        marks: [
          Plot.ruleX([0], { strokeOpacity: 0.5 }),
          Plot.dot(dots, { x: "difference", y: "row", fill: ({ colour }) => colour, fillOpacity: 0.7, r: 3 }),
          Plot.rect(boxes, { x1: "low", x2: "high", ...strip, stroke: "currentColor" }),
          Plot.ruleX(boxes, { x: "median", ...strip, strokeWidth: 3 }),
          Plot.text(boxes, { y: ({ row }) => row + 0.14, text: "label", frameAnchor: "left" }),
        ],
      },
    };
  });
}
