import { type Html, html } from "./html.js";

/** Five of Okabe and Ito's colour-blind-safe colours, then others of different hues that show on white and on black. */
const COLOURS = [
  ...["#0f7fc4", "#d55e00", "#009e73", "#cc79a7", "#e69f00"],
  ...["#8455d6", "#888888", "#9aad1c", "#d81b60", "#96613d", "#22c3d6", "#3d7a1f"],
];
/** Their number shares no factor with the colours', so a colour that resembles an earlier one has another dash. */
const DASHES = ["none", "7 4", "2 3", "9 3 2 3", "14 4", "4 2", "9 3 2 3 2 3"];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface Pen {
  colour: string;
  /** Tells methods apart in greyscale print, and where colours are alike. */
  dash: string;
}

/** Steps round the colour wheel, never to the same hue twice, at three levels of lightness. */
function furtherColour(index: number): string {
  const channels = [0, 1, 2].map((third) =>
    Math.round(110 + 25 * (index % 3) + 80 * Math.cos(index * GOLDEN_ANGLE + (2 * Math.PI * third) / 3)),
  );
  return `#${Buffer.from(channels).toString("hex")}`;
}

/** The pen of the method with this index among all those of a page. No two have the same colour. */
export function penOf(index: number): Pen {
  return { colour: COLOURS[index] ?? furtherColour(index), dash: DASHES[index % DASHES.length] };
}

/** The pens of one page. Give it every name that the page may draw, in an order that no choice of the reader changes. */
export function pensFor(names: readonly string[]): (name: string) => Pen {
  return (name) => penOf(names.indexOf(name));
}

/** A name beside the colour of its pen. A long one wraps. */
export function methodName(name: string, index: number): Html {
  return html`<span class="method"><svg class="swatch" width="10" height="10" aria-hidden="true"><circle cx="5" cy="5" r="5" fill="${penOf(index).colour}"/></svg>${name}</span>`;
}

/** By name: how each of a page's methods is shown in its tables and forms, in the colours of `pensFor`. */
export function methodNames(names: readonly string[]): Map<string, Html> {
  return new Map(names.map((name, index) => [name, methodName(name, index)]));
}
