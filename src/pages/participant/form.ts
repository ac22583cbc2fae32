import type { Participant, StepRequest } from "../../api/participants.js";
import type { FieldError } from "../../api/refusal.js";
import type { TrialDefinition } from "../../api/trials.js";
import { type Content, html } from "../html.js";
import { goalsOf, readLevel } from "./levels.js";

/** A step's form: its frame, reading what it sends, and showing what is wrong with that. */

/** What is wrong, by the name of the field or group beside which it is said. */
export type Faults = Map<string, string>;

/** A form that was refused, to be shown again. */
export interface Attempt {
  fields: URLSearchParams;
  faults: Faults;
}

/** The parts that a form may have. The form lists them, so that a repeat can be read after the person has moved on. */
export type Part = "favourite" | "aspiration" | "classification" | "choice" | "ranking" | "questions";

/** A method can end its run while the person thinks, which changes what is asked but not the step's number. */
export function situationOf({ stage, mustFinish }: Participant): string {
  return mustFinish ? "last" : stage;
}

/** The disabled first button keeps Enter in a field from sending a half-filled form. */
export function stepForm(view: Participant, address: string, parts: (Part | false)[], content: Content): Content {
  return html`<form id="step" method="post" action="${address}" autocomplete="off" novalidate>
    <button disabled hidden>Send</button>
    <input type="hidden" name="step" value="${view.step}">
    <input type="hidden" name="situation" value="${situationOf(view)}">
    <input type="hidden" name="parts" value="${parts.filter(Boolean).join(" ")}">${content}</form>`;
}

export function radio(name: string, value: string | number, isChecked: boolean): Content {
  return html`<input type="radio" name="${name}" value="${value}" ${isChecked && "checked"}>`;
}

/** The attributes that tie a control or group to its fault. */
export function faultMark(attempt: Attempt | undefined, name: string): Content {
  return attempt?.faults.has(name) && html`data-faulty aria-describedby="fault-${name}"`;
}

export function faultNote(attempt: Attempt | undefined, name: string): Content {
  const fault = attempt?.faults.get(name);
  return fault && html`<p class="fault" id="fault-${name}">${fault}</p>`;
}

/** Leads to each fault from the top of the page. `labelOf` names the control, where the sentence alone would not. */
export function faultSummary(attempt: Attempt | undefined, labelOf: (name: string) => string | undefined): Content {
  const items = [...(attempt?.faults ?? [])].map(([name, fault]) => {
    const label = labelOf(name);
    return html`<li><a href="#at-${name}">${label && html`<b>${label}</b> `}${fault}</a></li>`;
  });
  return (
    attempt &&
    html`<div class="faults" role="alert" tabindex="-1" autofocus><h2>Not sent yet. Please check:</h2><ul>${items}</ul></div>`
  );
}

/** The step that a form's fields amount to. It is complete only if there are no faults. */
export function readForm(definition: TrialDefinition, fields: URLSearchParams): { step: StepRequest; faults: Faults } {
  const faults: Faults = new Map();
  const parts = (fields.get("parts") ?? "").split(" ") as Part[];
  const goals = goalsOf(definition);
  const index = (name: string, missing: string): number => {
    if (!/^\d+$/.test(fields.get(name) ?? "")) faults.set(name, missing);
    return Number(fields.get(name));
  };
  const level = (axis: number): number => {
    const read = readLevel(goals[axis], fields.get(`level-${axis}`) ?? "");
    if (typeof read === "string") faults.set(`level-${axis}`, read);
    return Number(read);
  };
  const favourite = (): number => index("favourite", "Pick the solution that you like best.");

  if (fields.has("finish")) return { step: { finish: true, current: favourite() }, faults };
  const step: StepRequest = {};
  if (parts.includes("favourite")) step.current = favourite();
  if (parts.includes("aspiration")) step.aspiration = goals.map((_, axis) => level(axis));
  if (parts.includes("classification"))
    step.classification = goals.map((_, axis) => {
      const action = (fields.get(`class-${axis}`) ?? "keep") as "keep";
      return action.endsWith("-until") ? { action, level: level(axis) } : { action };
    });
  if (parts.includes("choice")) step.preferred = [index("option", "Pick the option that you like best.")];
  if (parts.includes("ranking"))
    step.ranks = [...fields.keys()]
      .filter((name) => name.startsWith("rank-"))
      .map((name) => index(name, "Give this option a place."));
  if (parts.includes("questions")) {
    const responses = definition.questions.flatMap(({ id, kind, options, optional }, at) => {
      const name = `question-${at}`;
      const given = fields.get(name)?.trim();
      if (!given && !optional) faults.set(name, "Please answer this question.");
      if (!given) return [];
      return [[id, { rating: Number(given), choice: options?.[Number(given)], text: given }[kind]]];
    });
    step.responses = Object.fromEntries(responses);
  }
  return { step, faults };
}

/** Puts the service's refusal of a step beside the control that it is about. */
export function faultsIn({ questions }: TrialDefinition, errors: FieldError[]): Faults {
  const nameOf = (pointer: string): string => {
    const [, field, key, part] = pointer.split("/").map((token) => token.replaceAll("~1", "/").replaceAll("~0", "~"));
    if (field === "current") return "favourite";
    if (field === "responses" && key) return `question-${questions.findIndex(({ id }) => id === key)}`;
    if (key && (field === "aspiration" || part === "level")) return `level-${key}`;
    return field === "classification" && key ? `class-${key}` : "answer";
  };
  return new Map(errors.map(({ pointer, detail }) => [nameOf(pointer), detail]));
}
