import type { Participant } from "../../api/participants.js";
import { percent } from "../../text/numbers.js";
import { type Content, html } from "../html.js";
import { paragraphs } from "./frame.js";
import { type Goal, goalsOf, positionOf, withUnit } from "./levels.js";
import { bar, type Card } from "./solutions.js";

/** The goals: in words, and each as an axis that runs from its worst level on the left to its best on the right. */

/** What is drawn on the axes. `favourite` is an index into `cards`. */
export interface Marks {
  cards: Card[];
  favourite?: number;
  wish?: number[];
}

/** New solutions that lie closer than GAP percent are stacked, in at most LANES rows of LANE pixels. */
const GAP = 7;
const LANES = 4;
const LANE = 21;

const STAR = html`<path class="star" d="M0-10 2.9-3.7 9.5-3.1 4.5 1.5 5.9 8.1 0 4.7-5.9 8.1-4.5 1.5-9.5-3.1-2.9-3.7Z"/>`;
const WISH = html`<path class="wish" d="M0 0 7 11H-7Z"/>`;

export function goalHeading(goal: Goal, importance?: number): Content {
  return html`<span class="goal-name"><b>${goal.name}</b> <span class="tag">${goal.sense === "min" ? "Lower" : "Higher"} is better</span>
    ${importance !== undefined && html`<span class="tag weight">Importance ${share(importance)}</span>`}</span>`;
}

export function goalDescription({ description }: Goal): Content {
  return description && html`<p class="hint" dir="auto">${description}</p>`;
}

function share(importance: number): string {
  return importance < 0.005 ? "under 1%" : percent(importance, 0);
}

/** `slider` lies on the axis. A screen reader gets the same levels from the cards, so the drawing is hidden from it. */
export function axisOf(goal: Goal, axis: number, { cards, favourite, wish }: Marks, slider?: Content): Content {
  const at = ({ objectives }: Card): number => positionOf(goal, objectives[axis]);
  const ends: number[] = [];
  const fresh = cards
    .filter(({ isNew }) => isNew)
    .sort((a, b) => at(a) - at(b))
    .map((card) => {
      const free = ends.findIndex((end) => at(card) - end >= GAP);
      const lane = free >= 0 ? free : ends.length < LANES ? ends.length : ends.indexOf(Math.min(...ends));
      ends[lane] = at(card);
      return { card, lane };
    });
  const row = ends.length * LANE + 10;
  const line = cards.length > 0 ? row + 19 : 14;
  const earlier = new Set(cards.filter(({ isNew }) => !isNew).map(at));
  return html`<div class="axis ${wish && "wished"}"><svg aria-hidden="true" height="${line + (wish ? 27 : 16)}">
    ${fresh.map(({ card, lane }) => html`<line class="stem" x1="${at(card)}%" x2="${at(card)}%" y1="${row - LANE * (lane + 1)}" y2="${line}"/>`)}
    <line class="track" x2="100%" y1="${line}" y2="${line}"/>
    ${[...earlier].map((position) => html`<circle class="earlier" cx="${position}%" cy="${row}" r="4.5"/>`)}
    ${fresh.map(({ card, lane }) => html`<svg x="${at(card)}%" y="${row - LANE * (lane + 1) + 1}">${newMark(card.number)}</svg>`)}
    ${wish && html`<svg x="${positionOf(goal, wish[axis])}%" y="${line + 16}">${WISH}</svg>`}
    <svg class="favourite" y="${row}" ${favourite === undefined ? html`display="none"` : html`x="${at(cards[favourite])}%"`}>${STAR}</svg>
    </svg>${slider}</div>
    <p class="ends"><span>Worst <b>${withUnit(goal, goal.worst)}</b></span> <span>Best <b>${withUnit(goal, goal.best)}</b></span></p>`;
}

function newMark(number?: number): Content {
  return html`<circle class="fresh" r="10"/><text dy="0.35em">${number}</text>`;
}

/** Says what the marks on the axes mean. `fresh` is what the numbered ones are. */
export function axisKey({ cards, wish }: Marks, fresh: string, hasFavourite: boolean): Content {
  const entry = (mark: Content, text: string, y = 11): Content =>
    html`<span><svg width="22" height="22"><svg x="11" y="${y}">${mark}</svg></svg>${text}</span>`;
  return (
    cards.length > 0 &&
    html`<p class="key" aria-hidden="true">${[
      cards.some(({ isNew }) => isNew) && entry(newMark(), fresh),
      cards.some(({ isNew }) => !isNew) && entry(html`<circle class="earlier" r="4.5"/>`, "Earlier solutions"),
      hasFavourite && entry(STAR, "Your favourite"),
      wish && entry(WISH, "Your last wish", 5),
    ]}</p>`
  );
}

/** The axes of a page that has no control on them. */
export function overview(view: Participant, marks: Marks, fresh: string): Content {
  const axes = goalsOf(view).map(
    (goal, axis) =>
      html`<div class="goal">${goalHeading(goal, view.importance?.[axis])}${goalDescription(goal)}${axisOf(goal, axis, marks)}</div>`,
  );
  return html`<section><h2>Goal by goal</h2>${axisKey(marks, fresh, marks.favourite !== undefined || view.mustFinish === true)}
    <div class="goals">${axes}</div></section>`;
}

/** With assigned preferences: how much each goal matters in this task. */
export function importancePanel(view: Participant): Content {
  const { importance } = view;
  if (!importance) return false;
  const rows = goalsOf(view).map(
    ({ name }, axis) =>
      html`<span class="level"><span>${name}</span> ${bar(Math.round(100 * importance[axis]))}<b>${share(importance[axis])}</b></span> `,
  );
  return html`<section class="panel importance"><h2>How much each goal matters in this task</h2>
    <p class="hint">A solution earns more points if it does well on the goals that matter most. 100 points is the most that is possible.</p>
    <div class="levels">${rows}</div></section>`;
}

/** The problem and the instructions, in the trial's words. */
export function problemText(view: Participant): Content {
  const goals = goalsOf(view).map(
    (goal) => html`<li>${goalHeading(goal)}${goalDescription(goal)}
      <p>From <b>${withUnit(goal, goal.worst)}</b> at worst to <b>${withUnit(goal, goal.best)}</b> at best.</p></li>`,
  );
  return html`${paragraphs(view.story)}<h2>Your ${goals.length} goals</h2><ul class="goal-list">${goals}</ul>
    <h2>What you do</h2>${paragraphs(view.instructions)}`;
}
