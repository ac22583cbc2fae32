import * as Plot from "@observablehq/plot";
import type { Box } from "../../adm/box.js";
import { modelOf } from "../../adm/models/kinds.js";
import type { Key } from "../chart.js";
import type { Scene } from "./scene.js";

export const GREEN = "#009e73";
const GREY = "#888888";

/** What a decision maker knew of the front. The solutions and the aspiration are drawn over it. */
export interface Backdrop {
  title: string;
  caption: string;
  keys: (Key | false)[];
  marks: Plot.Markish[];
}

/** The paper's Figure 1; with more than two objectives, its shadow on two of them. */
export function regionBackdrop(scene: Scene, [across, up]: [number, number]): Backdrop {
  const { settings, perceived, context, boxes, preference } = scene;
  const { space } = perceived;
  const { asksAboutBoxes, isPlacebo, ignoresValue } = modelOf(settings.decisionMaker);
  const isPlane = space.k === 2;
  const rectangles = (list: readonly Box[]): number[][] =>
    list.map(({ lo, hi }) => [space.flip(lo)[across], space.flip(hi)[across], space.flip(lo)[up], space.flip(hi)[up]]);
  const corners = { x1: "0", x2: "1", y1: "2", y2: "3" };
  const asked = asksAboutBoxes && preference && !preference.truncated && !scene.isTruncated ? boxes.slice(0, 1) : [];
  const curves =
    isPlacebo || ignoresValue
      ? "The value is the same along each grey curve, and higher nearer the ideal; this model's aspirations do not follow it."
      : INDIFFERENCE;
  const caption = isPlane
    ? `New Pareto optimal solutions can lie only in the shaded boxes. ${curves}`
    : `Boxes of ${space.k} dimensions, seen along two objectives, so they can overlap here and seem to hold solutions.`;
  return {
    title: "The potential region",
    caption: asksAboutBoxes ? caption : `${caption} This model does not look at the boxes.`,
    keys: [
      boxes.length > 0 && {
        label: scene.hasMoreBoxes ? `${boxes.length} most promising boxes` : "Potential region",
        mark: "box",
        colour: GREEN,
        opacity: 0.35,
      },
      asked.length > 0 && { label: "Box asked about", mark: "outline", colour: "currentColor" },
      context.explored.length > 0 && { label: "Explored", mark: "outline", colour: GREY, dash: "3 2" },
    ],
    marks: [
      Plot.rect(rectangles(boxes), {
        ...corners,
        fill: GREEN,
        fillOpacity: isPlane ? 0.3 : 0.12,
        stroke: GREEN,
        strokeWidth: 0.75,
      }),
      Plot.rect(rectangles(context.explored), {
        ...corners,
        fill: GREY,
        fillOpacity: isPlane ? 0.25 : 0,
        stroke: GREY,
        strokeDasharray: "3 2",
      }),
      isPlane ? contours(scene, [across, up], [0, 0]) : null,
      Plot.rect(rectangles(asked), { ...corners, stroke: "currentColor", strokeWidth: 2 }),
    ],
  };
}

export const INDIFFERENCE =
  "The decision maker is indifferent along each grey curve, and prefers curves nearer the ideal.";

/** Curves of equal perceived value, through evenly spaced points of the diagonal. Other objectives are `held`, scaled. */
export function contours({ perceived, settings }: Scene, [across, up]: [number, number], held: number[]): Plot.Markish {
  const { space } = perceived;
  const point = [...held];
  const score = (x: number, y: number): number => {
    [point[across], point[up]] = [x, y];
    return perceived.scoreOfScaled(point);
  };
  const thresholds = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1].map((share) => score(share, share));
  // A contour closes along the edge of what is sampled, so that edge is put outside the frame.
  const beyond = (axis: number): number[] => {
    const margin = 0.08 * space.range[axis];
    const ends = [settings.ideal[axis], settings.nadir[axis]];
    return [Math.min(...ends) - margin, Math.max(...ends) + margin];
  };
  const [[x1, x2], [y1, y2]] = [beyond(across), beyond(up)];
  const scaled = (axis: number, level: number): number =>
    (level - settings.ideal[axis]) / (settings.nadir[axis] - settings.ideal[axis]);
  return Plot.contour({
    value: (x: number, y: number) => score(scaled(across, x), scaled(up, y)),
    x1,
    x2,
    y1,
    y2,
    thresholds,
    pixelSize: 4,
    clip: true,
    stroke: GREY,
    strokeOpacity: 0.6,
    strokeWidth: 0.75,
  });
}
