import { rounded } from "../../api/numbers.js";
import type { Preference } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import { counted } from "../../api/words.js";
import { type Html, html } from "../html.js";
import { card, table } from "../parts.js";
import type { Scene } from "./scene.js";

const ACTIONS = {
  improve: "improve\u00a0fully",
  "improve-until": "improve",
  keep: "keep",
  "worsen-until": "relax",
  free: "free",
};

/** Why the decision maker asked what it asked, for a newcomer. */
export function explanation(scene: Scene): Html {
  const { preference, context, solutions, settings, iteration } = scene;
  const knowledge =
    context.pool.size === 0
      ? "It knew no solution, only the ideal and the nadir."
      : `It knew ${counted(context.pool.size, "solution")}. Nothing better or worse than one of them on every objective can be Pareto optimal; what is left is the potential region.`;
  const paragraphs = [
    knowledge,
    context.explored.length > 0 &&
      `It had given up ${context.explored.length} explored ${context.explored.length === 1 ? "box" : "boxes"}, which it asked about to no effect.`,
    preference
      ? reasonFor(scene, preference)
      : scene.boxes.length === 0 && !scene.isTruncated && "No box is left to ask about.",
    settings.decisionMaker.imperfections &&
      "Values here are those that it perceived in this iteration, with its imperfections.",
    (preference?.truncated || scene.isTruncated) && "The search reached its limit of work, so better boxes may exist.",
    solutions &&
      `The method answered with ${solutions.length === 0 ? "no solution" : counted(solutions.length, "solution")}.`,
  ];
  return card(html`<h3>${preference ? `Why it asked this in iteration ${iteration}` : "What it knew at the end"}</h3>
    ${paragraphs.map((paragraph) => paragraph && html`<p>${paragraph}</p>`)}${preference && request(scene, preference)}`);
}

function reasonFor({ settings, context, boxes, perceived }: Scene, { phase, truncated }: Preference): string {
  const { kind, optimism } = settings.decisionMaker;
  if (kind === "potential-region") {
    const point = optimism === 0.5 ? "midpoint" : `point (with optimism ${optimism})`;
    const [first, second] = boxes.map(({ score }) => rounded(perceived.value(score)));
    if (boxes.length === 1) return `The region was a single box, so it asked for that box's ${point}.`;
    const values = truncated || boxes.length === 0 ? "" : `: ${first}, against ${second} for the next best`;
    return `It guessed each box's worth from its ${point}, and asked for the one of highest value${values}.`;
  }
  if (context.pool.size === 0) return "With nothing to go by, it drew its aspiration at random.";
  if (kind === "reference-vector") {
    return phase === "decision"
      ? "It was deciding, so it aimed along the direction in which it knew the most solutions when that phase began."
      : "It was learning, so it aimed along the direction in which it knew the fewest solutions.";
  }
  return phase === "decision"
    ? "It was deciding, so on each objective it asked for the next better value after its current solution's."
    : "It was learning, so it aimed at the widest gap between neighbouring solutions that it had not asked about, or at random if there was none.";
}

function request({ settings }: Scene, { aspiration, reservation, current, classification, ranges }: Preference): Html {
  const columns = [
    { head: "Objective", isFigure: false, cells: namesOf(settings) },
    { head: "Class", isFigure: false, cells: classification?.map(({ action }) => ACTIONS[action]) },
    { head: "Current", isFigure: true, cells: current?.objectives.map((level) => rounded(level)) },
    { head: "Aspiration", isFigure: true, cells: aspiration.map((level) => rounded(level)) },
    { head: "Reservation", isFigure: true, cells: reservation?.map((level) => rounded(level)) },
    { head: "Range", isFigure: true, cells: ranges?.map(({ best, worst }) => `${rounded(best)} to ${rounded(worst)}`) },
  ].filter(({ cells }) => cells);
  const rows = aspiration.map((_, axis) => columns.map(({ cells }) => cells?.[axis]));
  return table(
    "The preference",
    columns.map(({ head }) => head),
    rows,
    columns.filter(({ isFigure }) => !isFigure).length,
  );
}
