import * as Plot from "@observablehq/plot";
import type { Ranking } from "../../api/suite-summary.js";
import { personInWords } from "../../reports/suite/parts.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { fixed } from "../../text/numbers.js";
import { counted, listed } from "../../text/words.js";
import { CENTRED, type Chart, fitted, textWidth, WIDTH } from "../chart.js";
import type { Pen } from "../pens.js";

/** In pixels: the most room for a name, and the distance between two bars and between two names. */
const [NAME, BAR, LINE] = [230, 10, 24];
/** In pixels: labels that are wider leave room for the axis only if all stand on one side. */
const TWO_SIDED = 150;

/** The first and last index of each longest stretch of the order in which no method is shown ahead of another. */
export function cliquesOf({ methods, pairs }: Pick<Ranking, "methods" | "pairs">): [number, number][] {
  const indices = new Map(methods.map(({ name }, index) => [name, index]));
  const shown = pairs
    .filter(({ ahead }) => ahead !== undefined)
    .map((pair) => pair.methods.map((name) => indices.get(name) ?? 0));
  const ends = methods.map((_, start) =>
    shown.reduce((end, [first, second]) => (first >= start ? Math.min(end, second - 1) : end), methods.length - 1),
  );
  return ends.flatMap((end, start) => (end > start && end !== ends[start - 1] ? [[start, end]] : []));
}

/** For each method that has any: the later ones that no test separates from it, but that no bar can join it to. */
export function unbarredOf(ranking: Pick<Ranking, "methods" | "pairs">): [first: number, ...others: number[]][] {
  const names = ranking.methods.map(({ name }) => name);
  const cliques = cliquesOf(ranking);
  return names.flatMap((name, first) => {
    const others = ranking.pairs
      .filter(({ methods, ahead }) => methods[0] === name && ahead === undefined)
      .map(({ methods }) => names.indexOf(methods[1]))
      .filter((second) => !cliques.some(([start, end]) => start <= first && second <= end));
    return others.length > 0 ? [[first, ...others]] : [];
  });
}

function labelOf({ name, meanRank }: Ranking["methods"][number]): string {
  return `${fitted(name, NAME)} (${fixed(meanRank, 2)})`;
}

/** Demšar's diagram (2006), with bars from the ranking's own tests instead of Nemenyi's one distance. */
export function criticalDifferenceChart(ranking: Ranking, topic: string, penOf: (method: string) => Pen): Chart {
  const { methods, problemCount, pairs } = ranking;
  const person = personInWords(ranking);
  const m = methods.length;
  const widest = Math.max(...methods.map((method) => textWidth(labelOf(method))));
  const onLeft = widest > TWO_SIDED ? m : Math.ceil(m / 2);
  const [marginLeft, marginRight] = [16 + widest, onLeft < m ? 16 + widest : 20];
  const perPixel = (m - 1) / (WIDTH - marginLeft - marginRight);
  const bars = cliquesOf(ranking).map(([start, end], row) => ({
    from: methods[start].meanRank - 4 * perPixel,
    to: methods[end].meanRank + 4 * perPixel,
    depth: 14 + BAR * row,
  }));
  const unbarred = unbarredOf(ranking);
  const links = unbarred.flatMap((indices, row) => {
    const points = indices.map((index) => [methods[index].meanRank, 14 + BAR * (bars.length + row)]);
    return [
      Plot.line(points, { strokeWidth: 1.75, strokeDasharray: "2 4" }),
      Plot.dot(points, { r: 3, fill: "currentColor" }),
    ];
  });
  const unjoined = unbarred.map(
    ([first, ...others]) =>
      `${methods[first].name} from ${listed(
        others.map((index) => methods[index].name),
        "or",
      )}`,
  );
  const top = 26 + BAR * (bars.length + unbarred.length);
  const bottom = top + LINE * onLeft - 10;
  const marks = methods.flatMap(({ name, meanRank }, index) => {
    const isLeft = index < onLeft;
    const depth = top + LINE * (isLeft ? index : m - 1 - index);
    const edge = isLeft ? 1 - 6 * perPixel : m + 6 * perPixel;
    const { colour } = penOf(name);
    const corners = [0, depth].map((y) => [meanRank, y]);
    return [
      Plot.line([...corners, [edge, depth]], { stroke: colour, strokeWidth: 1.75 }),
      Plot.dot([corners[0]], { fill: colour, r: 4 }),
      Plot.text([[edge, depth]], {
        text: () => labelOf(methods[index]),
        textAnchor: isLeft ? "end" : "start",
        dx: isLeft ? -4 : 4,
      }),
    ];
  });
  const isShort = pairs.every((pair) => hasTooFewPairs({ ...pair, pairs: problemCount }));
  const dotted =
    unjoined.length > 0
      ? ` The tests also do not separate ${listed(unjoined)}; a dotted line joins the first to those.`
      : "";
  const evidence = isShort ? " There is too little evidence for the tests to separate any." : "";
  const longNames = methods.filter(({ name }) => fitted(name, NAME) !== name);
  return {
    file: `critical-difference-${person.replace(/\W+/g, "-")}`,
    title: `Critical-difference diagram under ${person}`,
    caption: `Mean ranks by ${topic} over ${counted(problemCount, "problem")}. A bar joins methods of which none is shown to be ahead of another.${dotted}${evidence}`,
    keys: [
      ...(unjoined.length > 0
        ? [{ label: "Not separated from the leftmost dot", colour: "currentColor", mark: "line" as const, dash: "2 4" }]
        : []),
      // The diagram has room for only the start of a very long name.
      ...longNames.map(({ name }) => ({ label: name, colour: penOf(name).colour, mark: "dot" as const })),
    ],
    plot: {
      height: 46 + bottom + 6,
      marginTop: 46,
      marginBottom: 6,
      marginLeft,
      marginRight,
      x: {
        ...CENTRED,
        axis: "top",
        label: "Mean rank (1 is best)",
        labelOffset: 42,
        domain: [1, m],
        ticks: Math.min(m - 1, 7, Math.floor((WIDTH - marginLeft - marginRight) / 30)),
        tickFormat: "d",
        line: true,
      },
      y: { domain: [bottom, 0], axis: null },
      marks: [...marks, ...links, Plot.ruleY(bars, { y: "depth", x1: "from", x2: "to", strokeWidth: 4 })],
    },
  };
}
