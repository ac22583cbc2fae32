import * as Plot from "@observablehq/plot";
import type { RankedEntry } from "../../api/benchmark-summary.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import { counted } from "../../text/words.js";
import { type Chart, fitted, iterationAxis, numberAxis, textWidth, WIDTH } from "../chart.js";
import { type Pen, penOf } from "../parts.js";

/** More lines than this cannot be told apart. */
const MOST_LINES = 11;
/** Three panels side by side fill the two columns of a paper. */
const PANELS = { most: 3, width: 290 };
const ROW = { height: 21, nameWidth: 230 };

export function benchmarkCharts(findings: BenchmarkFindings): Chart[] {
  return findings.summary.entries.length > 0 ? [...targetCharts(findings), scoreChart(findings)] : [];
}

/** The featured entries, the reference entries, and then the best of the others; best first. */
function drawnEntries({ summary: { entries }, featured }: BenchmarkFindings): RankedEntry[] {
  const priority = ({ name, isReference }: RankedEntry): number => (featured.includes(name) ? 0 : isReference ? 1 : 2);
  const drawn = entries.toSorted((a, b) => priority(a) - priority(b)).slice(0, MOST_LINES);
  return entries.filter((entry) => drawn.includes(entry));
}

/** A reference entry has the same pen in every chart. Beside them, the entries of one's own are in ink. */
function pensOf(entries: RankedEntry[]): Pen[] {
  const references = entries.filter(({ isReference }) => isReference);
  const own = entries.filter(({ isReference }) => !isReference);
  return entries.map((entry) => {
    if (entry.isReference) return penOf(references.indexOf(entry));
    const pen = penOf(own.indexOf(entry));
    return references.length > 0 ? { ...pen, colour: "currentColor" } : pen;
  });
}

function targetCharts(findings: BenchmarkFindings): Chart[] {
  const { summary, featured } = findings;
  const entries = drawnEntries(findings);
  const pens = pensOf(entries);
  const counts = entries[0].byObjectiveCount.map(({ objectiveCount }) => objectiveCount);
  const omitted = summary.entries.length - entries.length;
  return Array.from({ length: Math.ceil(counts.length / PANELS.most) }, (_, part): Chart => {
    const panels = counts.slice(part * PANELS.most, (part + 1) * PANELS.most);
    const lines = entries.map(({ name, byObjectiveCount }, place) =>
      Plot.line(
        byObjectiveCount
          .filter(({ objectiveCount }) => panels.includes(objectiveCount))
          .flatMap(({ objectiveCount, targetsReached }) =>
            targetsReached.map((share, index) => ({ objectiveCount, iteration: index + 1, share })),
          ),
        {
          x: "iteration",
          y: "share",
          fx: "objectiveCount",
          stroke: pens[place].colour,
          strokeDasharray: pens[place].dash,
          strokeWidth: featured.includes(name) ? 2.75 : 1.75,
        },
      ),
    );
    return {
      file: part === 0 ? "targets-reached" : `targets-reached-${part + 1}`,
      title: "Targets reached, iteration by iteration",
      caption: `The share of all pairs of a run and a target that were reached after each iteration. A score is the mean height of a line.${omitted > 0 ? ` ${counted(omitted, "more entry")} would not fit.` : ""}`,
      keys: entries.map(({ name }, place) => ({ label: name, ...pens[place], mark: "line" })),
      plot: {
        width: Math.max(WIDTH, 60 + panels.length * PANELS.width),
        height: 330,
        marginTop: 32,
        fx: { label: null, tickFormat: (count: number) => counted(count, "objective") },
        x: iterationAxis(summary.rules.maxIterations),
        y: { ...numberAxis("Targets reached (%)"), domain: [0, 100] },
        marks: lines.toReversed(),
      },
    };
  });
}

function scoreChart({ summary: { entries, control }, featured }: BenchmarkFindings): Chart {
  const labels = entries.map(({ name }) => fitted(name, ROW.nameWidth));
  const rows = entries.map(({ name, score, interval }, place) => ({ name, place, score, ...interval }));
  const colour = ({ name }: { name: string }): string => (featured.includes(name) ? penOf(1).colour : "currentColor");
  const controls = rows.filter(({ name }) => name === control);
  return {
    file: "scores",
    title: "Scores",
    caption: `Each entry's score, with its 95% interval.${control ? ` The dashed line is at ${control}, which never listens.` : ""}`,
    plot: {
      height: 60 + ROW.height * rows.length,
      marginLeft: 16 + Math.max(...labels.map(textWidth)),
      color: { type: "identity" },
      x: { ...numberAxis("Score"), domain: [0, 100] },
      y: { type: "point", label: null, tickSize: 0, tickFormat: (place: number) => labels[place] },
      marks: [
        Plot.ruleX(controls, { x: "score", strokeDasharray: "4 3" }),
        Plot.ruleY(rows, { y: "place", x1: "low", x2: "high", stroke: colour, strokeWidth: 2 }),
        Plot.dot(rows, { y: "place", x: "score", fill: colour, r: 3 }),
      ],
    },
  };
}
