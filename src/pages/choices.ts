import { iterationCount } from "../api/settings.js";
import { RANKED_INDICATORS } from "../api/summary.js";
import { FIGURES } from "../indicators/table.js";
import { type Content, type Html, html } from "./html.js";

/** What a reader has chosen to judge a result by. The links between a suite, its studies and their runs carry it. */
export type Choices = {
  indicator?: string;
  reference?: string;
  horizon?: number;
  targetValue?: number;
  methods?: string[];
};

/** Which runs a page lists, and in what order. */
export type RunListing = {
  /** The page, from 1. */
  runs?: number;
  /** In a study: the method whose worst runs come first, and the figure that is listed. */
  sort?: string;
  by?: string;
  /** In a benchmark: the title of a part, such as a problem, and how many iterations are scored. */
  part?: string;
  within?: number;
  /** In a benchmark: the entries that the reader has limited it to. */
  entries?: string[];
};

export type Parameters = Record<string, string | string[] | number | undefined>;

/** The query, with its question mark, that asks for the same view again. */
export function queryOf(parameters: Parameters): string {
  const entries = entriesOf(parameters);
  return entries.length > 0 ? `?${new URLSearchParams(entries)}` : "";
}

function entriesOf(parameters: Parameters): [string, string][] {
  return Object.entries(parameters).flatMap(([name, value]) =>
    [value ?? []].flat().map((item): [string, string] => [name, String(item)]),
  );
}

/** The choices that hold for a study with these methods. A page refuses a method that it does not have. */
export function narrowedTo(present: string[], choices: Choices): Choices {
  const { indicator, reference, horizon, targetValue } = choices;
  const methods = choices.methods?.filter((method) => present.includes(method));
  const shown = methods?.length ? methods : undefined;
  const isShown = reference !== undefined && (shown ?? present).includes(reference);
  return { indicator, reference: isShown ? reference : undefined, horizon, targetValue, methods: shown };
}

/** Parameters that a form passes on unchanged. */
export function hiddenFields(parameters: Parameters): Content {
  return entriesOf(parameters).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`);
}

export function select(
  label: string,
  name: string,
  options: [value: string | number, text: string][],
  chosen: string | number = "",
): Html {
  const items = options.map(
    ([value, text]) => html`<option value="${value}"${value === chosen && html` selected`}>${text}</option>`,
  );
  return html`<label>${label} <select name="${name}">${items}</select></label>`;
}

/** Choices that cannot be followed, and why. The page is then judged by its defaults. */
export interface RefusedChoices {
  choices: Choices;
  reason: string;
}

export interface ChoiceForm {
  /** Of the page, without a query. */
  address: string;
  choices: Choices;
  refused?: RefusedChoices;
  /** Every method that has runs, with how it is shown. */
  methods: Map<string, Content>;
  /** What holds where nothing is chosen. A page without a reference only passes the chosen one on. */
  defaults: { indicator: string; horizon: string; reference?: string };
}

/** Why a form's values were not taken, to stand inside that form. */
function refusalNote(reason: string): Html {
  return html`<p class="refusal" role="alert">${reason}</p>`;
}

/** A plain form that asks for the same page with other choices. `offered` tells the route whether a method was unticked. */
export function choiceForm({ address, refused, methods, defaults, ...form }: ChoiceForm): Content {
  if (methods.size === 0 && !refused) return false;
  const { choices } = refused ?? form;
  const { indicator, reference, horizon, targetValue } = choices;
  const indicators = RANKED_INDICATORS.map((name): [string, string] => [name, FIGURES[name].label]);
  const references = [...methods.keys()].map((name): [string, string] => [name, name]);
  const boxes = [...methods].map(
    ([name, shown]) =>
      html`<label><input type="checkbox" name="methods" value="${name}"${(choices.methods?.includes(name) ?? true) && html` checked`}> ${shown}</label>`,
  );
  return html`<form class="card choices" action="${address}" aria-label="What the result is judged by">
    <div class="controls">
      ${select("Indicator", "indicator", [["", defaults.indicator], ...indicators], indicator)}
      ${defaults.reference ? select("Reference", "reference", [["", defaults.reference], ...references], reference) : hiddenFields({ reference })}
      <label>Horizon <input type="number" name="horizon" min="${iterationCount.minimum}" max="${iterationCount.maximum}" value="${horizon}" placeholder="${defaults.horizon}"></label>
      ${hiddenFields({ targetValue, offered: methods.size })}
    </div>
    <div class="controls" role="group" aria-label="Methods">Methods ${boxes}</div>
    ${refused && refusalNote(`${refused.reason} The figures below are judged by the defaults.`)}
    <div class="controls"><button>Judge by these</button>${(refused || queryOf(choices) !== "") && html`<a href="${address}">Reset</a>`}</div>
  </form>`;
}
