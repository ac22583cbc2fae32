import * as Plot from "@observablehq/plot";
import type { Box } from "../../adm/box.js";
import { type Chart, type Key, numberAxis, shortened, thinned } from "../chart.js";
import type { Scene } from "./scene.js";

const REGION = "#009e73";
const EXPLORED = "#888888";
const MOST_DOTS = 1000;

/** The paper's Figure 1; with more than two objectives, its shadow on two of them. */
export function regionChart(scene: Scene, [across, up]: [number, number], colour: string): Chart {
  const { settings, perceived, context, boxes, preference, solutions = [] } = scene;
  const { space } = perceived;
  const isPlane = space.k === 2;
  const at = { x: (point: number[]) => point[across], y: (point: number[]) => point[up], clip: true };
  const rectangles = (list: readonly Box[]): number[][] =>
    list.map(({ lo, hi }) => [space.flip(lo)[across], space.flip(hi)[across], space.flip(lo)[up], space.flip(hi)[up]]);
  const corners = { x1: "0", x2: "1", y1: "2", y2: "3" };
  const known = thinned(
    Array.from({ length: context.pool.size }, (_, member) => member),
    MOST_DOTS,
  ).map((member) => space.flip(context.pool.sent(member)));
  const asked = preference?.reservation && !preference.truncated && !scene.isTruncated ? boxes.slice(0, 1) : [];
  const axis = (index: number): Plot.ScaleOptions => {
    const { name, sense } = settings.objectives[index];
    const ends = [settings.ideal[index], settings.nadir[index]].sort((a, b) => a - b);
    return { ...numberAxis(`${shortened(name, 40)} (${sense})`), grid: false, domain: ends, inset: 8 };
  };

  const keys: (Key | false)[] = [
    boxes.length > 0 && {
      label: scene.hasMoreBoxes ? `${boxes.length} most promising boxes` : "Potential region",
      mark: "box",
      colour: REGION,
      opacity: 0.35,
    },
    asked.length > 0 && { label: "Box asked about", mark: "outline", colour: "currentColor" },
    preference !== undefined && { label: "Aspiration", mark: "cross", colour: "currentColor" },
    context.explored.length > 0 && { label: "Explored", mark: "outline", colour: EXPLORED, dash: "3 2" },
    known.length > 0 && { label: "Known solutions", mark: "dot", colour },
    preference?.current !== undefined && { label: "Current solution", mark: "dot", colour: "currentColor" },
    solutions.length > 0 && { label: "The method's answer", mark: "ring", colour },
  ];
  return {
    file: `region-${scene.iteration}`,
    title: preference ? `The potential region before iteration ${scene.iteration}` : "The potential region at the end",
    caption: isPlane
      ? "New Pareto optimal solutions can lie only in the shaded boxes. The decision maker is indifferent along each grey curve, and prefers curves nearer the ideal."
      : `Boxes of ${space.k} dimensions, seen along two objectives, so they can overlap here and seem to hold solutions.`,
    keys: keys.filter((key) => key !== false),
    plot: {
      height: 400,
      x: axis(across),
      y: axis(up),
      marks: [
        Plot.frame({ strokeOpacity: 0.3 }),
        Plot.rect(rectangles(boxes), {
          ...corners,
          fill: REGION,
          fillOpacity: isPlane ? 0.3 : 0.12,
          stroke: REGION,
          strokeWidth: 0.75,
        }),
        Plot.rect(rectangles(context.explored), {
          ...corners,
          fill: EXPLORED,
          fillOpacity: isPlane ? 0.25 : 0,
          stroke: EXPLORED,
          strokeDasharray: "3 2",
        }),
        isPlane ? contours(scene, across, up) : null,
        Plot.rect(rectangles(asked), { ...corners, stroke: "currentColor", strokeWidth: 2 }),
        Plot.dot(known, { ...at, fill: colour, r: known.length > 100 ? 2 : 3.5 }),
        Plot.dot(preference?.current ? [preference.current.objectives] : [], { ...at, fill: "currentColor", r: 4.5 }),
        Plot.dot(thinned(solutions, MOST_DOTS), {
          ...at,
          stroke: colour,
          strokeWidth: 2,
          r: solutions.length > 30 ? 3 : 6,
        }),
        Plot.dot(preference ? [preference.aspiration] : [], {
          ...at,
          symbol: "times",
          stroke: "currentColor",
          strokeWidth: 2.5,
          r: 5,
        }),
      ],
    },
  };
}

/** Curves of equal perceived value, through evenly spaced points of the diagonal. */
function contours({ perceived, settings }: Scene, across: number, up: number): Plot.Markish {
  const { space } = perceived;
  const thresholds = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1].map((share) =>
    perceived.score([space.unscale(0, share), space.unscale(1, share)]),
  );
  // A contour closes along the edge of what is sampled, so that edge is put outside the frame.
  const beyond = (axis: number): number[] => {
    const margin = 0.08 * space.range[axis];
    const ends = [settings.ideal[axis], settings.nadir[axis]];
    return [Math.min(...ends) - margin, Math.max(...ends) + margin];
  };
  const [[x1, x2], [y1, y2]] = [beyond(across), beyond(up)];
  const value = (x: number, y: number): number => perceived.score(space.flip(across === 0 ? [x, y] : [y, x]));
  return Plot.contour({
    value,
    x1,
    x2,
    y1,
    y2,
    thresholds,
    pixelSize: 4,
    clip: true,
    stroke: EXPLORED,
    strokeOpacity: 0.6,
    strokeWidth: 0.75,
  });
}
