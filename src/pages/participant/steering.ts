import type { Action } from "../../adm/classification.js";
import type { Participant } from "../../api/participants.js";
import { type Content, html } from "../html.js";
import { type Attempt, faultMark, faultNote, radio, stepForm } from "./form.js";
import { axisKey, axisOf, goalDescription, goalHeading, type Marks, overview } from "./goals.js";
import { type Goal, goalsOf, middleOf, withUnit, writtenExactly } from "./levels.js";
import { cardsOf, favouriteOf, favouritePicker } from "./solutions.js";

/** The forms in which a person states a wish, or picks a final solution. */

const CLASSES: Record<Action, string> = {
  improve: "Make it better, as far as possible",
  "improve-until": "Make it better, to a level that I set",
  keep: "Keep it as good as it is",
  "worsen-until": "It may get worse, to a limit that I set",
  free: "It may get worse, with no limit",
};

export function steeringForm(view: Participant, address: string, attempt?: Attempt): Content {
  const goals = goalsOf(view);
  const isClassifying = view.answers === "classifications";
  // Before a first classification the method was given the middle of the box, which was no wish of the person's.
  const wish = isClassifying && view.current === undefined ? undefined : view.aspiration;
  const marks = { cards: cardsOf(view), favourite: favouriteOf(view, attempt), wish };
  const hasSolutions = marks.cards.length > 0;
  const controls = goals.map((goal, axis) => goalControl(view, goal, axis, marks, attempt));
  const advice = isClassifying
    ? "Starting from your favourite, choose at least one goal to make better, and at least one that may get worse in return."
    : "Set the level that you hope for on each goal: further right is always better. You cannot have the best of everything, so the program looks for solutions that come close.";
  return stepForm(
    view,
    address,
    [hasSolutions && "favourite", isClassifying ? "classification" : "aspiration"],
    html`${hasSolutions && favouritePicker(view, goals, html`<h2>1. ${marks.cards.length > 1 ? "Pick your favourite so far" : "Your favourite so far"}</h2>`, attempt)}
    ${hasSolutions && html`<p class="hint">Satisfied with your favourite? You can <a href="#finish">stop with it</a>, at the end of this page.</p>`}
    <section id="at-answer"><h2>${hasSolutions ? `2. Say what ${isClassifying ? "should change" : "you want next"}` : "Say what you want"}</h2>
    <p class="hint">${advice}</p>${faultNote(attempt, "answer")}${axisKey(marks, "New solutions", true)}
    <div class="goals">${controls}</div></section>
    <div class="actions"><button class="primary">${hasSolutions ? "Find new solutions" : "Find solutions"}</button>
    ${hasSolutions && finishing("Satisfied? Stop with your favourite", attempt)}</div>`,
  );
}

/** Stopping cannot be undone, so its button is behind a disclosure. */
export function finishing(summary: string, attempt?: Attempt, picker?: Content): Content {
  return html`<details class="finish" ${attempt?.fields.has("finish") && "open"}><summary id="finish">${summary}</summary>${picker}
    <p>Your favourite<span data-favourite-name></span> becomes your final solution, and this task ends. That cannot be undone.</p>
    <button name="finish" value="yes">Finish with my favourite</button></details>`;
}

/** After the last iteration. */
export function finalSolutionForm(view: Participant, address: string, attempt?: Attempt): Content {
  const marks = { cards: cardsOf(view), favourite: favouriteOf(view, attempt) };
  return stepForm(
    view,
    address,
    ["favourite"],
    html`${favouritePicker(view, goalsOf(view), html`<h2>Which of all the solutions do you like best?</h2>`, attempt)}
    <div class="actions"><button class="primary" name="finish" value="yes">Finish with my favourite</button></div>
    ${overview(view, marks, "New solutions")}`,
  );
}

function goalControl(view: Participant, goal: Goal, axis: number, marks: Marks, attempt?: Attempt): Content {
  const isClassifying = view.answers === "classifications";
  const [level, group] = [`level-${axis}`, `class-${axis}`];
  const start = isClassifying ? "" : writtenExactly(goal, view.aspiration?.[axis] ?? middleOf(goal));
  const favourite = marks.favourite === undefined ? undefined : marks.cards[marks.favourite];
  const chosen = attempt?.fields.get(group) ?? "keep";
  // The slider has no name: it only fills in the field, and is shown only where a script can do that.
  const slider = html`<input type="range" aria-label="${goal.name}, from worst to best" hidden>`;
  // A phone's keypad for decimals may have no minus sign.
  const keypad = Math.min(goal.best, goal.worst) >= 0 ? "decimal" : "text";
  return html`<fieldset class="goal" data-goal="${axis}" data-best="${goal.best}" data-worst="${goal.worst}"
      data-decimals="${goal.decimals}" data-unit="${goal.unit}" id="at-${group}" ${faultMark(attempt, group)}>
    <legend>${goalHeading(goal, view.importance?.[axis])}</legend>${goalDescription(goal)}
    ${axisOf(goal, axis, marks, slider)}
    <p class="reading">${favourite && html`Solution ${favourite.number} has <span>${withUnit(goal, favourite.objectives[axis])}.</span>`}</p>
    ${faultNote(attempt, group)}
    ${
      isClassifying &&
      html`<div class="options">${Object.entries(CLASSES).map(
        ([action, text]) => html`<label>${radio(group, action, action === chosen)} ${text}</label>`,
      )}</div>`
    }
    <div class="entry">${faultNote(attempt, level)}
      <label><span>${isClassifying ? "Level or limit" : "I hope for"}<span class="unseen">, ${goal.name}</span></span>
      <input type="text" id="at-${level}" name="${level}" value="${attempt?.fields.get(level) ?? start}" inputmode="${keypad}"
        spellcheck="false" ${faultMark(attempt, level)} ${attempt?.faults.has(level) && html`aria-invalid="true"`}> <span>${goal.unit}</span></label></div>
    </fieldset>`;
}
