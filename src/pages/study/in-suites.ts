import type { Definition } from "../../api/studies.js";
import type { Holder } from "../../store/suites.js";
import { counted } from "../../text/words.js";
import { type Choices, queryOf } from "../choices.js";
import { type Content, html } from "../html.js";
import { suiteAddress } from "../parts.js";

const MOST_SUITES = 5;

/** A suite names its studies by a hash, so they are called by what they hold. */
export function studyTitle(
  name: string,
  { label, problem, ideal, decisionMaker }: Pick<Definition, "label" | "problem" | "ideal" | "decisionMaker">,
  suites: Holder[],
): string {
  if (!suites.some(({ isOwn }) => isOwn)) return name;
  const subject = label?.trim().slice(0, 120) || (problem ?? "Your own problem");
  return `${subject} with ${counted(ideal.length, "objective")}, under ${decisionMaker.kind}`;
}

/** Links back to a study's suites, with the reader's choices. */
export function suiteLinks(
  suites: Holder[],
  { indicator, reference, horizon, targetValue, methods }: Choices,
): Content {
  const isShown = reference !== undefined && (methods?.includes(reference) ?? true);
  const query = queryOf({ indicator, reference: isShown ? reference : undefined, horizon, targetValue, methods });
  const links = suites
    .slice(0, MOST_SUITES)
    .map(({ name }, index) => html`${index > 0 && ", "}<a href="${suiteAddress(name)}${query}">${name}</a>`);
  return links.length > 0 && links;
}
