import * as Plot from "@observablehq/plot";
import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import { ranking } from "../../analysis/benchmark/summary.js";
import type { RankedEntry } from "../../api/benchmark-summary.js";
import type { BenchmarkFindings } from "../../reports/benchmark/report.js";
import { counted } from "../../text/words.js";
import { type Chart, fitted, iterationAxis, numberAxis, textWidth, WIDTH } from "../chart.js";
import { type Pen, pensFor } from "../pens.js";
import { peopleCharts } from "./people-chart.js";

/** More lines than this cannot be told apart. */
const MOST_LINES = 11;
/** Three panels side by side fill the two columns of a paper. */
const PANELS = { most: 3, width: 290 };
const ROW = { height: 21, nameWidth: 230 };

type Pens = (name: string) => Pen;

export function benchmarkCharts({ names }: BenchmarkResults, findings: BenchmarkFindings): Chart[] {
  if (ranking(findings.summary).length === 0) return [];
  const pen = pensFor(names);
  return [...peopleCharts(findings), ...targetCharts(findings, pen), scoreChart(findings, pen)];
}

/** The featured entries, the reference entries, and then the best of the others; best first. */
function drawnEntries({ summary, featured }: BenchmarkFindings): RankedEntry[] {
  const entries = ranking(summary);
  const priority = ({ name, isReference }: RankedEntry): number => (featured.includes(name) ? 0 : isReference ? 1 : 2);
  const drawn = entries.toSorted((a, b) => priority(a) - priority(b)).slice(0, MOST_LINES);
  return entries.filter((entry) => drawn.includes(entry));
}

function targetCharts(findings: BenchmarkFindings, pen: Pens): Chart[] {
  const { summary, featured } = findings;
  const entries = drawnEntries(findings);
  const counts = entries[0].byObjectiveCount.map(({ objectiveCount }) => objectiveCount);
  const omitted = ranking(summary).length - entries.length;
  return Array.from({ length: Math.ceil(counts.length / PANELS.most) }, (_, part): Chart => {
    const panels = counts.slice(part * PANELS.most, (part + 1) * PANELS.most);
    const lines = entries.map(({ name, byObjectiveCount }) =>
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
          stroke: pen(name).colour,
          strokeDasharray: pen(name).dash,
          strokeWidth: featured.includes(name) ? 3 : 1.5,
        },
      ),
    );
    return {
      file: part === 0 ? "targets-reached" : `targets-reached-${part + 1}`,
      title: "Targets reached, iteration by iteration",
      caption: `The share of all pairs of a run and a target that were reached after each iteration. A score is the mean height of a line.${omitted > 0 ? ` ${counted(omitted, "more entry")} would not fit.` : ""}`,
      keys: entries.map(({ name }) => ({ label: name, ...pen(name), mark: "line" })),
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

function scoreChart({ summary, featured }: BenchmarkFindings, pen: Pens): Chart {
  const { control } = summary;
  const entries = ranking(summary);
  const labels = entries.map(({ name }) => fitted(name, ROW.nameWidth));
  const rows = entries.map(({ name, score, interval }, row) => ({ name, row, score, ...interval }));
  const colour = ({ name }: { name: string }): string => pen(name).colour;
  const stress = ({ name }: { name: string }): number => (featured.includes(name) ? 1.5 : 1);
  const controls = rows.filter(({ name }) => name === control);
  return {
    file: "scores",
    title: "Scores",
    caption: `Each entry's score, with its 95% interval.${control ? ` The dashed line is at ${control}, which never listens.` : ""}`,
    plot: {
      height: 60 + ROW.height * rows.length,
      marginLeft: 16 + Math.max(...labels.map(textWidth)),
      color: { type: "identity" },
      r: { type: "identity" },
      x: { ...numberAxis("Score"), domain: [0, 100] },
      y: { type: "point", label: null, tickSize: 0, tickFormat: (row: number) => labels[row] },
      marks: [
        Plot.ruleX(controls, { x: "score", strokeDasharray: "4 3" }),
        Plot.ruleY(rows, { y: "row", x1: "low", x2: "high", stroke: colour, strokeWidth: (row) => 2 * stress(row) }),
        Plot.dot(rows, { y: "row", x: "score", fill: colour, r: (row) => 3 * stress(row) }),
      ],
    },
  };
}
