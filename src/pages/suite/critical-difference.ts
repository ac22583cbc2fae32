import * as Plot from "@observablehq/plot";
import { fixed, pPhrase } from "../../api/numbers.js";
import type { Ranking } from "../../api/suite-summary.js";
import { counted } from "../../api/words.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { CENTRED, type Chart, fitted, textWidth, WIDTH } from "../chart.js";
import type { Pen } from "../parts.js";

/** In pixels: the most room for a name, and the distance between two bars and between two names. */
const [NAME, BAR, LINE] = [110, 10, 24];

/** The first and last place of each longest stretch of the order in which no method is shown ahead of another. */
export function cliquesOf({ methods, pairs }: Pick<Ranking, "methods" | "pairs">): [number, number][] {
  const places = new Map(methods.map(({ name }, place) => [name, place]));
  const shown = pairs
    .filter(({ ahead }) => ahead !== undefined)
    .map((pair) => pair.methods.map((name) => places.get(name) ?? 0));
  const ends = methods.map((_, start) =>
    shown.reduce((end, [first, second]) => (first >= start ? Math.min(end, second - 1) : end), methods.length - 1),
  );
  return ends.flatMap((end, start) => (end > start && end !== ends[start - 1] ? [[start, end]] : []));
}

function labelOf({ name, meanRank }: Ranking["methods"][number]): string {
  return `${fitted(name, NAME)} (${fixed(meanRank, 2)})`;
}

/** Demšar's diagram (2006), with bars from Wilcoxon's test and Holm's method in place of Nemenyi's one distance. */
export function criticalDifferenceChart(ranking: Ranking, topic: string, penOf: (method: string) => Pen): Chart {
  const { decisionMaker, methods, problemCount, pairs, pValue } = ranking;
  const m = methods.length;
  const half = Math.ceil(m / 2);
  const side = 14 + Math.max(...methods.map((method) => textWidth(labelOf(method))));
  const perPixel = (m - 1) / (WIDTH - 2 * side);
  const bars = cliquesOf(ranking).map(([start, end], row) => ({
    from: methods[start].meanRank - 4 * perPixel,
    to: methods[end].meanRank + 4 * perPixel,
    depth: 14 + BAR * row,
  }));
  const top = 26 + BAR * bars.length;
  const bottom = top + LINE * half - 10;
  const marks = methods.flatMap(({ name, meanRank }, place) => {
    const isLeft = place < half;
    const depth = top + LINE * (isLeft ? place : m - 1 - place);
    const edge = isLeft ? 1 - 6 * perPixel : m + 6 * perPixel;
    const { colour } = penOf(name);
    const corners = [0, depth].map((y) => [meanRank, y]);
    return [
      Plot.line([...corners, [edge, depth]], { stroke: colour, strokeWidth: 1.75 }),
      Plot.dot([corners[0]], { fill: colour, r: 4 }),
      Plot.text([[edge, depth]], {
        text: () => labelOf(methods[place]),
        textAnchor: isLeft ? "end" : "start",
        dx: isLeft ? -4 : 4,
      }),
    ];
  });
  const isShort = pairs.every((pair) => hasTooFewPairs({ ...pair, pairs: problemCount }));
  const evidence = isShort
    ? " These problems are too few for it to separate any."
    : m > 2
      ? ` Friedman's ${pPhrase(pValue)}.`
      : "";
  return {
    file: `critical-difference-${decisionMaker.replace(/\W+/g, "-")}`,
    title: `Critical-difference diagram under ${decisionMaker}`,
    caption: `Mean ranks by ${topic} over ${counted(problemCount, "problem")}. A bar joins methods that Wilcoxon's test over the problems' means, with Holm's adjustment, does not separate.${evidence}`,
    // The diagram has room for only the start of a long name.
    keys: methods
      .filter(({ name }) => fitted(name, NAME) !== name)
      .map(({ name }) => ({ label: name, colour: penOf(name).colour, mark: "dot" })),
    plot: {
      height: 46 + bottom + 6,
      marginTop: 46,
      marginBottom: 6,
      marginLeft: side,
      marginRight: side,
      x: {
        ...CENTRED,
        axis: "top",
        label: "Mean rank (1 is best)",
        labelOffset: 42,
        domain: [1, m],
        ticks: Math.min(m - 1, 7),
        tickFormat: "d",
        line: true,
      },
      y: { domain: [bottom, 0], axis: null },
      marks: [...marks, Plot.ruleY(bars, { y: "depth", x1: "from", x2: "to", strokeWidth: 4 })],
    },
  };
}
