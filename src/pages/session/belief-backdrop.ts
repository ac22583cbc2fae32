import * as Plot from "@observablehq/plot";
import { gatherEvidence } from "../../adm/models/smooth-front/evidence.js";
import { recall } from "../../adm/models/smooth-front/memory.js";
import { type Crossing, sectionOf } from "../../adm/models/smooth-front/section.js";
import { type Backdrop, contours, GREEN, INDIFFERENCE } from "./backdrop.js";
import type { Scene } from "./scene.js";

/** The band reaches this many standard deviations to either side. */
const BAND = 2;
const TITLE = "The front that it believed in";

/** `smooth-front`'s curve and band; with more than two objectives, a section through its aspiration. */
export function beliefBackdrop(scene: Scene, axes: [number, number]): Backdrop {
  const { settings, perceived, context, said, earlier } = scene;
  const { space } = perceived;
  const isPlane = space.k === 2;
  const evidence = gatherEvidence(perceived, context.pool, recall(earlier).asked ?? []);
  if (!evidence) {
    const caption = `With no solution in or near the box, it had no belief yet. ${isPlane ? INDIFFERENCE : ""}`;
    return { title: TITLE, caption, keys: [], marks: [isPlane ? contours(scene, axes, [0, 0]) : null] };
  }

  const through = said?.aspiration.map((level, axis) => space.scale(axis, level)) ?? [...evidence.solutions[0]];
  const [better, curve, worse] = [-BAND, 0, BAND].map((deviations) => sectionOf(evidence, through, axes, deviations));
  const inUserUnits = ({ levels }: Crossing): number[] =>
    axes.map((axis, index) => settings.ideal[axis] + levels[index] * (settings.nadir[axis] - settings.ideal[axis]));
  const band = `The band is ${BAND} standard deviations to either side, as far as the solutions allow.`;
  const section = `A section along two of the ${space.k} objectives, with the others held at ${said ? "the aspiration" : "its best solution"}. The solutions lie off this section, so the curve need not pass through them.`;
  const isMissed = curve.every(({ isInside }) => !isInside);
  return {
    title: TITLE,
    caption: [!isPlane && section, isMissed && "The expected front passes outside this chart.", band, INDIFFERENCE]
      .filter(Boolean)
      .join(" "),
    keys: [
      { label: "Expected front", mark: "line", colour: GREEN },
      { label: "Its doubt", mark: "box", colour: GREEN, opacity: 0.25 },
    ],
    marks: [
      Plot.line([...better, ...worse.toReversed()].map(inUserUnits), { fill: GREEN, fillOpacity: 0.2, clip: true }),
      contours(scene, axes, through),
      Plot.line(
        curve.map((crossing) => (crossing.isInside ? inUserUnits(crossing) : [Number.NaN, Number.NaN])),
        { stroke: GREEN, strokeWidth: 2, clip: true },
      ),
    ],
  };
}
