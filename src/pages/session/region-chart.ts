import * as Plot from "@observablehq/plot";
import { type Chart, type Key, numberAxis, shortened, thinned } from "../chart.js";
import { regionBackdrop } from "./backdrop.js";
import { beliefBackdrop } from "./belief-backdrop.js";
import type { Scene } from "./scene.js";

const MOST_DOTS = 1000;

/** A question, its answer and what was known before it, along two objectives. */
export function regionChart(scene: Scene, [across, up]: [number, number], colour: string): Chart {
  const { settings, perceived, context, preference, solutions = [] } = scene;
  const { space } = perceived;
  const backdrop = (scene.hasBelief ? beliefBackdrop : regionBackdrop)(scene, [across, up]);
  const at = { x: (point: number[]) => point[across], y: (point: number[]) => point[up], clip: true };
  const known = thinned(
    Array.from({ length: context.pool.size }, (_, member) => member),
    MOST_DOTS,
  ).map((member) => space.flip(context.pool.sent(member)));
  const previous = scene.earlier.slice(-1).map(({ aspiration }) => space.flip(aspiration));
  const axis = (index: number): Plot.ScaleOptions => {
    const { name, sense } = settings.objectives[index];
    const ends = [settings.ideal[index], settings.nadir[index]].sort((a, b) => a - b);
    return { ...numberAxis(`${shortened(name, 40)} (${sense})`), grid: false, domain: ends, inset: 8 };
  };

  const keys: (Key | false)[] = [
    ...backdrop.keys,
    preference !== undefined && { label: "Aspiration", mark: "cross", colour: "currentColor" },
    previous.length > 0 && { label: "Previous aspiration", mark: "cross", colour: "currentColor", opacity: 0.35 },
    known.length > 0 && { label: "Known solutions", mark: "dot", colour },
    preference?.current !== undefined && { label: "Current solution", mark: "dot", colour: "currentColor" },
    solutions.length > 0 && { label: "The method's answer", mark: "ring", colour },
  ];
  return {
    file: `region-${scene.iteration}`,
    title: `${backdrop.title} ${preference ? `before iteration ${scene.iteration}` : "at the end"}`,
    caption: backdrop.caption,
    keys: keys.filter((key) => key !== false),
    plot: {
      height: 400,
      x: axis(across),
      y: axis(up),
      marks: [
        Plot.frame({ strokeOpacity: 0.3 }),
        ...backdrop.marks,
        Plot.dot(known, { ...at, fill: colour, r: known.length > 100 ? 2 : 3.5 }),
        Plot.dot(preference?.current ? [preference.current.objectives] : [], { ...at, fill: "currentColor", r: 4.5 }),
        Plot.dot(thinned(solutions, MOST_DOTS), {
          ...at,
          stroke: colour,
          strokeWidth: 2,
          r: solutions.length > 30 ? 3 : 6,
        }),
        Plot.dot(previous, { ...at, symbol: "times", stroke: "currentColor", strokeWidth: 2.5, opacity: 0.35, r: 5 }),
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
