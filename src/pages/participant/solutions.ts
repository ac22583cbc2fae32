import type { Participant } from "../../api/participants.js";
import { fixed } from "../../text/numbers.js";
import { type Content, html } from "../html.js";
import { type Attempt, faultMark, faultNote, radio } from "./form.js";
import { type Goal, positionOf, withUnit } from "./levels.js";

/** Solutions as cards, with a bar for each goal. */

export interface Card {
  /** From 1, as the person sees it. */
  number: number;
  objectives: number[];
  points?: number;
  isNew?: boolean;
}

/** A solution is new if the latest iteration brought it. */
export function cardsOf({ solutions = [], iteration = 0 }: Participant): Card[] {
  return solutions.map((solution, index) => ({
    objectives: solution.objectives,
    points: solution.points,
    number: index + 1,
    isNew: solution.iteration === iteration - 1,
  }));
}

export function bar(percent: number): Content {
  return html`<svg class="bar" aria-hidden="true"><rect width="${percent}%" height="100%"/></svg>`;
}

/** The inside of a card. `tags` stand beside its name. */
export function cardContent(goals: Goal[], name: string, { objectives, points }: Card, tags?: Content): Content {
  const levels = goals.map(
    (goal, axis) =>
      html`<span class="level"><span>${goal.name}</span> ${bar(positionOf(goal, objectives[axis]))}<b>${withUnit(goal, objectives[axis])}</b></span> `,
  );
  return html`<span class="name"><b>${name}</b> ${tags}${points !== undefined && html`<span class="points">${fixed(points)} points</span>`}</span>
    <span class="levels">${levels}</span>`;
}

/** For each card that reads exactly like one before it, a tag that says so. */
export function repeatTags(goals: Goal[], cards: Card[]): Content[] {
  const readings = cards.map(({ objectives }) => String(goals.map((goal, axis) => withUnit(goal, objectives[axis]))));
  return readings.map((reading, index) => {
    const first = readings.indexOf(reading);
    return first < index ? html`<span class="tag">Same as ${cards[first].number}</span> ` : undefined;
  });
}

export function barHint(goals: Goal[]): string {
  const hasLowerBetter = goals.some(({ sense }) => sense === "min");
  return `A longer bar is always better${hasLowerBetter ? ", even where that means a lower number" : ""}.`;
}

/** The person's favourite as the page shows it, as an index. A lone solution needs no picking. */
export function favouriteOf({ current, solutions = [] }: Participant, attempt?: Attempt): number | undefined {
  const sent = attempt?.fields.get("favourite");
  return sent && solutions[Number(sent)] ? Number(sent) : (current ?? (solutions.length === 1 ? 0 : undefined));
}

/** The new solutions and the favourite are in view. The others are folded away, unless they are few. */
export function favouritePicker(view: Participant, goals: Goal[], legend: Content, attempt?: Attempt): Content {
  const cards = cardsOf(view);
  const favourite = favouriteOf(view, attempt);
  const repeats = repeatTags(goals, cards);
  const drawn = cards.map((card, index) => {
    const tags = [
      repeats[index] ?? (card.isNew && html`<span class="tag new">New</span> `),
      index === view.current && html`<span class="tag">Your last pick</span> `,
    ];
    return html`<label class="card ${card.isNew && "new"}" data-levels="${card.objectives.join(" ")}">
      ${radio("favourite", index, index === favourite)}${cardContent(goals, `Solution ${card.number}`, card, tags)}</label>`;
  });
  const hasNew = cards.some(({ isNew }) => isNew);
  const indices = [...cards.keys()];
  const fresh = indices.filter((index) => cards[index].isNew);
  const kept = indices.filter((index) => !cards[index].isNew && (index === favourite || index === view.current));
  const earlier = indices.filter((index) => !fresh.includes(index) && !kept.includes(index));
  const list = (some: number[]): Content => some.map((index) => drawn[index]);
  return html`<fieldset id="at-favourite" ${faultMark(attempt, "favourite")}><legend>${legend}</legend>
    <p class="hint">${!hasNew && "The program found no new solution this time. "}${barHint(goals)}</p>
    ${faultNote(attempt, "favourite")}${list(fresh)}${list(kept)}
    ${
      hasNew && earlier.length > 2
        ? html`<details class="more"><summary>${earlier.length} ${kept.length > 0 && "more "}earlier solutions</summary>${list(earlier)}</details>`
        : list(earlier)
    }</fieldset>`;
}
