import * as Plot from "@observablehq/plot";
import type { MeasuredRun } from "../../analysis/study/results.js";
import { type Findings, inForce } from "../../api/summary.js";
import { CLOSENESS, FIGURES } from "../../indicators/table.js";
import { bestSoFar, effortSoFar } from "../../indicators/track.js";
import { describe, quantile } from "../../statistics/describe.js";
import { exactPercent } from "../../text/numbers.js";
import { type Chart, iterationAxis, numberAxis, volumeMeasure } from "../chart.js";
import type { Pen } from "../pens.js";

/** A method with its finished runs. */
export interface Series extends Pen {
  name: string;
  runs: MeasuredRun[];
}

export interface Quartiles {
  iteration: number;
  low: number;
  median: number;
  high: number;
}

/** The quartiles of several runs' tracks at each iteration. A track that has ended keeps its last figure. */
export function quartilesOf(tracks: number[][], last: number): Quartiles[] {
  return Array.from({ length: tracks.length > 0 ? last : 0 }, (_, index) => {
    const sorted = Float64Array.from(tracks, (track) => track[Math.min(index, track.length - 1)]).sort();
    return {
      iteration: index + 1,
      low: quantile(sorted, 0.25),
      median: quantile(sorted, 0.5),
      high: quantile(sorted, 0.75),
    };
  });
}

/** A run's highest relative value so far, in per cent; 0 until it has a solution. */
export function bestInPercent(run: MeasuredRun, last = Math.max(1, run.steps.length)): number[] {
  return bestSoFar(run, last).map((best) => 100 * best);
}

/** For each iteration: the mean of the points seen by then, and the mean of the best value so far. */
function effortCurve(runs: MeasuredRun[], last: number): [points: number, accuracy: number][] {
  const tracks = runs.map((run) => ({ effort: effortSoFar(run, last), best: bestInPercent(run, last) }));
  return Array.from({ length: last }, (_, index) => [
    describe(tracks.map(({ effort }) => effort[index].pointsSeen)).mean ?? 0,
    describe(tracks.map(({ best }) => best[index])).mean ?? 0,
  ]);
}

/** 1, 3, 10, 30 and so on, between two positive numbers. */
function decades(from: number, to: number): number[] {
  return [0, 1, 2, 3, 4, 5, 6, 7]
    .flatMap((power) => [10 ** power, 3 * 10 ** power])
    .filter((tick) => tick >= from && tick <= to);
}

export function curveCharts(series: Series[], summary: Findings): Chart[] {
  const { horizon, targetValue } = inForce(summary);
  const { ideal, nadir } = summary.definition;
  const steps = series.flatMap(({ runs }) => runs.flatMap((run) => run.steps));
  if (steps.length === 0) return [];
  const last = series.reduce(
    (most, { runs }) => runs.reduce((longest, run) => Math.max(longest, run.steps.length), most),
    1,
  );
  const target = exactPercent(targetValue);
  const keys = series.map(({ name, colour, dash }) => ({ label: name, colour, dash, mark: "line" as const }));
  const guide = { strokeOpacity: 0.45, strokeDasharray: "2 3" };
  const horizonRule = Plot.ruleX(horizon <= last ? [horizon] : [], guide);
  const stroke = ({ colour, dash }: Pen): Plot.LineOptions => ({
    stroke: colour,
    strokeDasharray: dash,
    strokeWidth: 2.25,
    marker: last === 1 && "dot",
  });
  const bands = (trackOf: (run: MeasuredRun) => number[]): Plot.Markish[] =>
    series.flatMap((method) => {
      const quartiles = quartilesOf(method.runs.map(trackOf), last);
      return [
        Plot.areaY(quartiles, { x: "iteration", y1: "low", y2: "high", fill: method.colour, fillOpacity: 0.18 }),
        Plot.line(quartiles, { x: "iteration", y: "median", ...stroke(method) }),
      ];
    });
  const reached = (method: Series): Plot.Markish => {
    const shares = Array.from({ length: last }, (_, index) => {
      const there = method.runs.filter(({ indicators }) => (indicators.iterationsToTarget ?? Infinity) <= index + 1);
      return [index + 1, (100 * there.length) / method.runs.length];
    });
    return Plot.line(shares, { curve: "step-after", ...stroke(method) });
  };
  const { field, label } = volumeMeasure(steps);
  const whole = field === "volume" ? ideal.reduce((volume, best, axis) => volume * Math.abs(nadir[axis] - best), 1) : 1;
  const volumes = (run: MeasuredRun): number[] =>
    run.steps.length > 0 ? run.steps.map((step) => step[field] ?? 0) : [whole];
  const x = iterationAxis(last);
  const spread = "Medians over the finished runs, with bands between the quartiles.";
  const efforts = series.map(({ runs }) => effortCurve(runs, Math.min(horizon, last)));
  const counts = efforts.flat().map(([points]) => points);
  const isWide = Math.min(...counts) > 0 && Math.max(...counts) > 40 * Math.min(...counts);
  const closeness = (indicator: keyof typeof CLOSENESS): Chart => ({
    file: indicator,
    title: FIGURES[indicator].label,
    caption: `Means over the finished runs, within the horizon. ${FIGURES[indicator].better > 0 ? "Higher" : "Lower"} is closer to the iteration's aspiration.`,
    keys,
    plot: {
      x: iterationAxis(Math.min(horizon, last)),
      y: { ...numberAxis(FIGURES[indicator].label), nice: true },
      marks: series.map((method) => {
        const meanAt = (index: number): number | undefined =>
          describe(method.runs.flatMap((run) => run.steps[index]?.closeness?.[indicator] ?? [])).mean;
        return Plot.line(
          Array.from({ length: Math.min(horizon, last) }, (_, index) => [index + 1, meanAt(index)]),
          stroke(method),
        );
      }),
    },
  });
  return [
    ...summary.orders.flatMap(({ indicator }) =>
      indicator in CLOSENESS ? [closeness(indicator as keyof typeof CLOSENESS)] : [],
    ),
    {
      file: "best-value",
      title: "Best value so far",
      caption: `${spread} Dotted lines mark the ${target} target${horizon <= last ? " and the horizon" : ""}.`,
      keys,
      plot: {
        x,
        y: { ...numberAxis("Share of the optimum (%)"), nice: true },
        marks: [horizonRule, Plot.ruleY([100 * targetValue], guide), ...bands((run) => bestInPercent(run))],
      },
    },
    {
      file: "accuracy-for-effort",
      title: "Accuracy against points seen",
      caption:
        "Means over the finished runs, with a dot for each iteration within the horizon. Solutions and the points in queries both count, so every kind of method is on one axis.",
      keys,
      plot: {
        x: {
          ...numberAxis(`Points seen${isWide ? " (logarithmic)" : ""}`),
          inset: 6,
          ...(isWide
            ? { type: "log", ticks: decades(Math.min(...counts), Math.max(...counts)) }
            : { zero: true, nice: true }),
        },
        y: { ...numberAxis("Best share of the optimum (%)"), nice: true },
        marks: [
          Plot.ruleY([100 * targetValue], guide),
          ...series.flatMap((method, index) => [
            Plot.line(efforts[index], stroke(method)),
            Plot.dot(efforts[index], { fill: method.colour, r: 3 }),
          ]),
        ],
      },
    },
    {
      file: "target-reached",
      title: `Runs that have reached ${target}`,
      caption: "The share of finished runs that had reached the target by each iteration.",
      keys,
      plot: { x, y: { ...numberAxis("Runs (%)"), domain: [0, 100] }, marks: [horizonRule, ...series.map(reached)] },
    },
    {
      file: "volume",
      title: "Volume of the potential region",
      caption: `${spread} The smaller it is, the more the decision maker knows about the front.`,
      keys,
      plot: { x, y: { ...numberAxis(label), nice: true, zero: true }, marks: [horizonRule, ...bands(volumes)] },
    },
  ];
}
