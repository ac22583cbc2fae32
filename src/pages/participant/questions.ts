import type { Participant } from "../../api/participants.js";
import { type Question, TRIAL_LIMITS } from "../../api/trials.js";
import { type Content, html } from "../html.js";
import { type Attempt, faultMark, faultNote, radio, stepForm } from "./form.js";
import { goalsOf } from "./levels.js";
import { cardContent, cardsOf } from "./solutions.js";

const RATINGS = [1, 2, 3, 4, 5, 6, 7];

export function questionsForm(view: Participant, address: string, attempt?: Attempt): Content {
  const { questions = [], current = 0 } = view;
  return stepForm(
    view,
    address,
    ["questions"],
    html`<div class="card">${cardContent(goalsOf(view), "Your final solution", cardsOf(view)[current])}</div>
    <p>Think of the task that you have just done. There are no right or wrong answers.</p>
    ${questions.map((question, index) => questionField(question, `question-${index}`, attempt))}
    <div class="actions"><button class="primary">Send my answers</button></div>`,
  );
}

function questionField(question: Question, name: string, attempt?: Attempt): Content {
  const { kind, text, optional, low, high, options = [] } = question;
  const given = attempt?.fields.get(name) ?? undefined;
  const wording = html`<b class="text" dir="auto">${text}</b>${optional && html` <span class="hint">(optional)</span>`}`;
  if (kind === "text")
    return html`<div class="question"><label for="at-${name}">${wording}</label>${faultNote(attempt, name)}
      <textarea id="at-${name}" name="${name}" rows="4" dir="auto" maxlength="${TRIAL_LIMITS.answerLength}" ${faultMark(attempt, name)}>\n${given}</textarea></div>`;
  const button = (value: number): Content => radio(name, value, given === String(value));
  const anchors: Record<number, string | undefined> = { 1: low, 7: high };
  const answers =
    kind === "rating"
      ? html`<div class="scale">${RATINGS.map(
          (rating) =>
            html`<label>${button(rating)}${rating}${anchors[rating] && html`<span class="unseen">, ${anchors[rating]}</span>`}</label>`,
        )}</div><p class="ends" aria-hidden="true"><span>${low}</span> <span>${high}</span></p>`
      : html`<div class="options">${options.map((option, index) => html`<label>${button(index)} ${option}</label>`)}</div>`;
  return html`<fieldset class="question" id="at-${name}" ${faultMark(attempt, name)}><legend>${wording}</legend>${faultNote(attempt, name)}${answers}</fieldset>`;
}
