import * as Plot from "@observablehq/plot";
import { leadsByPeople } from "../../analysis/benchmark/comparisons.js";
import { ranking } from "../../analysis/benchmark/summary.js";
import { leadTitles } from "../../reports/benchmark/parts.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import { counted } from "../../text/words.js";
import { type Chart, fitted, numberAxis, textWidth, WIDTH } from "../chart.js";

const MOST_RIVALS = 10;
const SIZE = { row: 24, panel: 112, name: 190 };

/**
 * One entry's lead over its nearest rivals, with a panel for each model and each level of noise. It is all in ink, and
 * outcomes differ in shape, so that it can be printed in grey. There is none where all people are alike.
 */
export function peopleCharts({ summary, detailed }: BenchmarkFindings): Chart[] {
  const order = ranking(summary).map(({ name }) => name);
  const [name = order[0]] = detailed;
  const pairs = summary.comparisons
    .filter((pair) => pair.entries.includes(name) && leadsByPeople(pair).length > 0)
    .map((pair) => {
      const isFirst = pair.entries[0] === name;
      return { pair, sign: isFirst ? 1 : -1, rival: pair.entries[isFirst ? 1 : 0] };
    });
  if (pairs.length === 0) return [];
  const drawn = pairs
    .toSorted((a, b) => a.pair.meanDifference - b.pair.meanDifference)
    .slice(0, MOST_RIVALS)
    .sort((a, b) => order.indexOf(a.rival) - order.indexOf(b.rival));
  const titles = leadTitles(drawn[0].pair);
  const leads = drawn.flatMap(({ pair, sign }, row) =>
    leadsByPeople(pair).map(({ meanDifference, interval, outcome }, panel) => ({
      row,
      panel,
      lead: sign * meanDifference,
      from: interval && sign * interval.low,
      to: interval && sign * interval.high,
      side: outcome === "undecided" ? 0 : Math.sign(sign * meanDifference),
    })),
  );
  const dots = (side: number, style: Plot.DotOptions) =>
    Plot.dot(
      leads.filter((lead) => lead.side === side),
      { fx: "panel", x: "lead", y: "row", r: 3.5, ...style },
    );
  const labels = drawn.map(({ rival }) => fitted(rival, SIZE.name));
  const marginLeft = 16 + Math.max(...labels.map(textWidth));
  const omitted = pairs.length - drawn.length;
  return [
    {
      file: "leads-by-person",
      title: "Does the lead hold with other people?",
      caption: `The lead of ${name} over each rival, with its 95% interval, for each kind of person. Ahead and behind are shown by the paired test with Holm's adjustment, so an undecided lead may have an interval that leaves out 0.${omitted > 0 ? ` ${counted(omitted, "more rival")} would not fit.` : ""}`,
      keys: [
        { label: "Ahead", colour: "currentColor", mark: "dot" },
        { label: "Undecided", colour: "currentColor", mark: "ring" },
        { label: "Behind", colour: "currentColor", mark: "cross" },
      ],
      plot: {
        width: Math.max(WIDTH, Math.round(marginLeft) + 20 + titles.length * SIZE.panel),
        height: 84 + SIZE.row * drawn.length,
        marginTop: 32,
        marginLeft,
        fx: { label: null, padding: 0.06, tickFormat: (panel: number) => titles[panel] },
        x: {
          ...numberAxis(`Lead of ${fitted(name, 260)}, in points`),
          grid: false,
          ticks: ticksFor(leads.flatMap(({ lead, from = lead, to = lead }) => [from, to])),
          inset: 10,
        },
        y: { type: "point", label: null, tickSize: 0, grid: true, tickFormat: (row: number) => labels[row] },
        marks: [
          Plot.frame({ strokeOpacity: 0.35 }),
          Plot.ruleX([0], { strokeDasharray: "3 2" }),
          Plot.ruleY(leads, { fx: "panel", y: "row", x1: "from", x2: "to", strokeWidth: 1.25 }),
          dots(1, { fill: "currentColor" }),
          dots(0, { stroke: "currentColor", r: 4 }),
          dots(-1, { stroke: "currentColor", symbol: "times", strokeWidth: 2, r: 5 }),
        ],
      },
    },
  ];
}

/** Round ticks, of which a panel has room for four. */
function ticksFor(ends: number[]): number[] {
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const step = [1, 2, 5, 10, 20, 25, 50].find((size) => 3 * size >= high - low) ?? 100;
  return [-3, -2, -1, 0, 1, 2, 3].map((count) => count * step).filter((tick) => tick >= low && tick <= high);
}
