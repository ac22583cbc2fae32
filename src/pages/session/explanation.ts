import { modelOf } from "../../adm/models/kinds.js";
import type { PastQuestion } from "../../adm/models/model.js";
import type { Preference } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import { rounded } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { type Html, html } from "../html.js";
import { card } from "../parts.js";
import { table } from "../table.js";
import type { Scene } from "./scene.js";

const ACTIONS = {
  improve: "improve fully",
  "improve-until": "improve",
  keep: "keep",
  "worsen-until": "relax",
  free: "free",
};

/** Why the decision maker asked what it asked, for a newcomer. */
export function explanation(scene: Scene): Html {
  const { preference, said, context, solutions, settings, iteration } = scene;
  const { asksAboutBoxes } = modelOf(settings.decisionMaker);
  const region =
    " Nothing better or worse than one of them on every objective can be Pareto optimal; what is left is the potential region.";
  const knowledge =
    context.pool.size === 0
      ? "It knew no solution, only the ideal and the nadir."
      : `It knew ${counted(context.pool.size, "solution")}.${asksAboutBoxes ? region : ""}`;
  const paragraphs = [
    knowledge,
    context.explored.length > 0 &&
      `It had given up ${context.explored.length} explored ${context.explored.length === 1 ? "box" : "boxes"}, which it asked about to no effect.`,
    said
      ? reasonFor(scene, said)
      : asksAboutBoxes && scene.boxes.length === 0 && !scene.isTruncated && "No box is left to ask about.",
    settings.decisionMaker.imperfections &&
      "Values here are those that it perceived in this iteration, with its imperfections.",
    (preference?.truncated || scene.isTruncated) && "The search reached its limit of work, so better boxes may exist.",
    solutions &&
      `The method answered with ${solutions.length === 0 ? "no solution" : counted(solutions.length, "solution")}.`,
  ];
  return card(html`<h3>${preference ? `Why it asked this in iteration ${iteration}` : "What it knew at the end"}</h3>
    ${paragraphs.map((paragraph) => paragraph && html`<p>${paragraph}</p>`)}${preference && request(scene, preference)}`);
}

function reasonFor(
  { settings, iteration, context, boxes, perceived, preference, earlier }: Scene,
  said: PastQuestion,
): string {
  const parameters = settings.decisionMaker;
  const printValue = (score: number): string => rounded(perceived.value(score));
  return modelOf(parameters).explain({
    parameters,
    iteration,
    context,
    names: namesOf(settings),
    said,
    earlier,
    phase: preference?.phase,
    truncated: preference?.truncated,
    boxScores: boxes.slice(0, 2).map(({ score }) => score),
    printValue,
  });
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
