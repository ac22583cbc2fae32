import * as Plot from "@observablehq/plot";
import { unitOf, verdictIndicators } from "../../analysis/study/comparisons.js";
import { sampleOf } from "../../analysis/study/results.js";
import type { Findings } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { quantile } from "../../statistics/describe.js";
import { pairedDifferences } from "../../statistics/paired.js";
import { type Chart, numberAxis, shortened, thinned } from "../chart.js";
import type { Series } from "./curves.js";

const MOST_PAIRS = 15;
const MOST_DOTS = 200;

/** For each main indicator, a strip of dots for each pair of methods. With many methods, for the neighbours in their order. */
export function differenceCharts(all: Series[], { definition, given, orders }: Findings): Chart[] {
  const isFew = all.length <= 4;
  const series = isFew
    ? all
    : (orders[0]?.methods ?? []).flatMap(({ name }) => all.filter((method) => method.name === name));
  const pairs = series.flatMap((first, index) =>
    series.slice(index + 1, isFew ? undefined : index + 2).map((second) => ({ first, second })),
  );
  const mainIndicators = verdictIndicators({ definition, given });
  const indicators: FigureName[] = mainIndicators.includes("accuracy")
    ? [...new Set<FigureName>([...mainIndicators, "iterationsToTarget", "volume"])]
    : mainIndicators;
  return indicators.flatMap((indicator) => {
    const { label, style, better } = FIGURES[indicator];
    const scale = style === "percent" ? 100 : 1;
    const unit = style === "percent" ? "percentage points" : indicator === "iterationsToTarget" ? "iterations" : label;
    const strips = pairs
      .slice(0, MOST_PAIRS)
      .map((pair) => ({
        ...pair,
        sorted: pairedDifferences(
          sampleOf(pair.first.runs, indicator),
          sampleOf(pair.second.runs, indicator),
          unitOf(indicator, pair.first.runs),
        )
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
      isFew ? "" : " Each method is set against the next in their order.",
      strips.some(({ sorted }) => sorted.length > MOST_DOTS) ? ` At most ${MOST_DOTS} dots a pair are drawn.` : "",
      pairs.length > MOST_PAIRS ? ` Only the first ${MOST_PAIRS} pairs are drawn.` : "",
    ];
    const drawn = series.filter((method) => strips.some(({ first, second }) => first === method || second === method));
    return {
      file: `difference-${indicator}`,
      title: label,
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
