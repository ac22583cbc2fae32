import * as Plot from "@observablehq/plot";
import type { Iteration, Solution } from "../../api/sessions.js";
import { rounded } from "../../text/numbers.js";
import { grouped } from "../../text/words.js";
import {
  CENTRED,
  type Chart,
  iterationAxis,
  type Key,
  numberAxis,
  shortened,
  thinned,
  volumeMeasure,
  WIDTH,
} from "../chart.js";
import type { Scene } from "./scene.js";

const MOST_LINES = 250;

/** With `volumeChart`, the paper's Figure 3. */
export function valueChart(history: Iteration[], colour: string): Chart {
  const isRelative = history.some(({ relativeValue }) => relativeValue !== undefined);
  let best = -Infinity;
  const points = history.map(({ iteration, value, relativeValue }) => {
    const figure = isRelative && relativeValue !== undefined ? 100 * relativeValue : value;
    best = Math.max(best, figure ?? best);
    return { iteration, figure, best };
  });
  return {
    file: "value",
    title: "Value",
    caption: `The value of each iteration's best solution${isRelative ? ", as a share of the optimum" : "; the optimum is not known"}.`,
    keys: [
      { label: "This iteration", mark: "line", colour },
      { label: "Best so far", mark: "line", colour: "currentColor", dash: "4 3", opacity: 0.6 },
    ],
    plot: {
      x: iterationAxis(history.length),
      y: {
        ...numberAxis(isRelative ? "Relative value (%)" : "Value"),
        nice: true,
        zero: new Set(points.map(({ figure }) => figure)).size < 2,
      },
      marks: [
        Plot.line(points, {
          x: "iteration",
          y: "best",
          curve: "step-after",
          strokeDasharray: "4 3",
          strokeOpacity: 0.6,
        }),
        Plot.line(points, { x: "iteration", y: "figure", stroke: colour, strokeWidth: 2 }),
        Plot.dot(points, { x: "iteration", y: "figure", fill: colour, r: points.length > 60 ? 1 : 3 }),
      ],
    },
  };
}

export function volumeChart(history: Iteration[], colour: string): Chart {
  const { field, label } = volumeMeasure(history);
  const points = history.map((step) => ({
    iteration: step.iteration,
    volume: step[field] ?? 0,
    error: step[`${field}Error`] ?? 0,
  }));
  const isEstimated = history.some(({ relativeVolumeError }) => relativeVolumeError !== undefined);
  return {
    file: "volume",
    title: "Volume of the potential region",
    caption: `The smaller it is, the more the decision maker knows about the front.${isEstimated ? " Some volumes are estimates; the band is two standard errors." : ""}`,
    plot: {
      height: 313,
      x: iterationAxis(history.length),
      y: {
        ...numberAxis(label),
        nice: true,
        ...(points.every(({ volume }) => volume === 0) ? { domain: [0, 1] } : { zero: true }),
      },
      marks: [
        Plot.areaY(points, {
          x: "iteration",
          y1: (p) => p.volume - 2 * p.error,
          y2: (p) => p.volume + 2 * p.error,
          fill: colour,
          fillOpacity: 0.2,
        }),
        Plot.line(points, { x: "iteration", y: "volume", stroke: colour, strokeWidth: 2 }),
        Plot.dot(points, { x: "iteration", y: "volume", fill: colour, r: points.length > 60 ? 1 : 3 }),
      ],
    },
  };
}

/** The pool, best first, in parallel coordinates. Every axis has its ideal at the top. */
export function poolChart(
  { settings, perceived: { space }, preference }: Scene,
  pool: Solution[],
  colour: string,
): Chart {
  const { k } = space;
  const lines = (rows: readonly number[][]): { row: number; axis: number; height: number }[] =>
    rows.flatMap((values, row) =>
      space
        .flip(values)
        .map((level, axis) => ({ row, axis, height: Math.max(-0.06, Math.min(1 - space.scale(axis, level), 1.06)) })),
    );
  const along = { x: "axis", y: "height", z: "row" };
  const axes = [...settings.objectives.keys()];
  const width = k <= 4 ? WIDTH : Math.max(Math.min(1040, 170 * k), 68 * k);
  const letters = Math.floor(width / k / 7.2);
  const label = (text: (axis: number) => string, y: number, dy: number, style: Plot.TextOptions = {}): Plot.Markish =>
    Plot.text(axes, { x: (axis) => axis, y: () => y, text, dy, ...style });
  const keys: Key[] = [
    { label: "Pool", mark: "line", colour, opacity: 0.4 },
    { label: "Best solution", mark: "line", colour },
    ...(preference
      ? [
          {
            label: `Aspiration of iteration ${preference.iteration}`,
            mark: "line",
            colour: "currentColor",
            dash: "5 4",
          } as const,
        ]
      : []),
  ];
  const sample = pool.length > MOST_LINES ? ` ${MOST_LINES} of the ${grouped(pool.length)} solutions are drawn.` : "";
  return {
    file: "pool",
    title: "The pool",
    caption: `Each line is a solution that still stands. Every axis runs from its nadir up to its ideal, so higher is better.${sample}`,
    keys,
    plot: {
      width,
      height: 370,
      marginTop: 56,
      marginBottom: 24,
      marginLeft: 4,
      marginRight: 4,
      x: { domain: [-0.5, k - 0.5], axis: null },
      y: { ...CENTRED, domain: [-0.06, 1.06], axis: null },
      marks: [
        Plot.ruleX(axes, { x: (axis) => axis, y1: 0, y2: 1, strokeOpacity: 0.5 }),
        Plot.line(lines(thinned(pool, MOST_LINES).map(({ objectives }) => objectives)), {
          ...along,
          stroke: colour,
          strokeWidth: 1,
          strokeOpacity: pool.length > 40 ? 0.16 : 0.35,
        }),
        Plot.line(lines([pool[0].objectives]), { ...along, stroke: colour, strokeWidth: 4, marker: "dot" }),
        Plot.line(lines(preference ? [preference.aspiration] : []), {
          ...along,
          stroke: "currentColor",
          strokeWidth: 2,
          strokeDasharray: "5 4",
        }),
        label((axis) => shortened(settings.objectives[axis].name, letters), 1.06, -40, { fontWeight: "bold" }),
        label((axis) => `(${settings.objectives[axis].sense})`, 1.06, -24),
        label((axis) => rounded(settings.ideal[axis]), 1.06, -4, { fillOpacity: 0.75 }),
        label((axis) => rounded(settings.nadir[axis]), -0.06, 6, { fillOpacity: 0.75 }),
      ],
    },
  };
}
