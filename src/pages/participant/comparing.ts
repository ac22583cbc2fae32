import type { Participant } from "../../api/participants.js";
import { type Content, html } from "../html.js";
import { type Attempt, faultMark, faultNote, radio, stepForm } from "./form.js";
import { overview } from "./goals.js";
import { goalsOf } from "./levels.js";
import { barHint, type Card, cardContent, cardsOf, favouritePicker, repeatTags } from "./solutions.js";
import { finishing } from "./steering.js";

/** The forms in which a person chooses among options, or ranks them. */

export function queryForm(view: Participant, address: string, attempt?: Attempt): Content {
  const { kind, points, values } = view.query as NonNullable<Participant["query"]>;
  const options = points.map((objectives, at) => ({ number: at + 1, objectives, points: values?.[at], isNew: true }));
  const earlier = cardsOf(view).map((card) => ({ ...card, isNew: false }));
  const isRanking = kind === "ranking";
  const legend = html`<h2>Which solution of the earlier rounds do you like best?</h2>`;
  return stepForm(
    view,
    address,
    [isRanking ? "ranking" : "choice"],
    html`${isRanking ? ranking(view, options, attempt) : choice(view, options, "The program uses your answer to look for better ones.", attempt)}
    <div class="actions"><button class="primary">Send my ${isRanking ? "ranking" : "choice"}</button>
    ${earlier.length > 0 && finishing("Satisfied? Stop with an earlier solution", attempt, favouritePicker(view, goalsOf(view), legend, attempt))}</div>
    ${overview(view, { cards: [...earlier, ...options] }, "The options")}`,
  );
}

export function finalChoiceForm(view: Participant, address: string, attempt?: Attempt): Content {
  const options = cardsOf(view).map((card) => ({ ...card, isNew: true }));
  return stepForm(
    view,
    address,
    ["choice"],
    html`${choice(view, options, "These are your final solutions from the tasks, in random order.", attempt)}
    <div class="actions"><button class="primary">Send my choice</button></div>${overview(view, { cards: options }, "The options")}`,
  );
}

function choice(view: Participant, options: Card[], hint: string, attempt?: Attempt): Content {
  const goals = goalsOf(view);
  const repeats = repeatTags(goals, options);
  const cards = options.map(
    (card, index) =>
      html`<label class="card new">${radio("option", index, attempt?.fields.get("option") === String(index))}${cardContent(goals, `Option ${card.number}`, card, repeats[index])}</label>`,
  );
  return html`<fieldset id="at-option" ${faultMark(attempt, "option")}><legend><h2>Which option do you like best?</h2></legend>
    <p class="hint">${hint} ${barHint(goals)}</p>${faultNote(attempt, "option")}${cards}</fieldset>`;
}

function ranking(view: Participant, options: Card[], attempt?: Attempt): Content {
  const goals = goalsOf(view);
  const repeats = repeatTags(goals, options);
  const notes: Record<number, string> = { 1: " (best)", [options.length]: " (worst)" };
  const cards = options.map((card, index) => {
    const name = `rank-${index}`;
    const places = options.map(
      ({ number }) =>
        html`<option value="${number}" ${attempt?.fields.get(name) === String(number) && "selected"}>${number}${notes[number]}</option>`,
    );
    return html`<div class="card new"><span id="option-${index}" class="contents">${cardContent(goals, `Option ${card.number}`, card, repeats[index])}</span>
      <div class="place">${faultNote(attempt, name)}<label><span id="place-${index}">Place</span>
      <select id="at-${name}" name="${name}" aria-labelledby="place-${index} option-${index}" ${faultMark(attempt, name)}><option value="">Choose</option>${places}</select></label></div></div>`;
  });
  return html`<fieldset><legend><h2>Put these options in order</h2></legend>
    <p class="hint">Give place 1 to the option that you like best, 2 to the next, and so on. Options that you like equally may share a place. ${barHint(goals)}</p>${cards}</fieldset>`;
}
