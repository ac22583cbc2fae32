import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { rounded } from "../text/numbers.js";
import { type Content, Html, html } from "./html.js";
import { download, fileStem } from "./parts.js";

const { document } = parseHTML("<!doctype html><html><body></body></html>");

/** Narrow enough for its type to stay readable on a phone, and about the width of a journal's column. */
export const WIDTH = 460;
const FONT_SIZE = 13;
const KEY_HEIGHT = 19;

/** An entry of a legend. It is drawn inside the chart, so that a downloaded chart is complete. */
export interface Key {
  label: string;
  colour: string;
  mark: "line" | "dot" | "ring" | "box" | "outline" | "cross";
  dash?: string;
  opacity?: number;
}

export interface Chart {
  /** The downloaded file's name, without its ending. */
  file: string;
  title: Content;
  /** Says what the chart shows; screen readers get it too. */
  caption: string;
  keys?: Key[];
  plot: Plot.PlotOptions;
}

/** Users' text for a chart, without the characters that XML forbids. A long one loses its middle, since names often differ only at the end. */
export function shortened(text: string, length: number): string {
  const letters = [...text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")];
  if (letters.length <= length) return letters.join("");
  const start = Math.floor(length / 2);
  return letters.toSpliced(start, letters.length - length + 1, "…").join("");
}

/** About how many pixels a text takes. There is no font here to measure it with. */
export function textWidth(text: string): number {
  const ems = (letter: string): number =>
    /[MWm\u2e80-\u{10ffff}]/u.test(letter) ? 0.95 : /[A-Z]/.test(letter) ? 0.7 : 0.52;
  return FONT_SIZE * [...text].reduce((sum, letter) => sum + ems(letter), 0);
}

/** Users' text, shortened until it takes at most this many pixels. */
export function fitted(text: string, width: number): string {
  let length = Math.ceil(width / (FONT_SIZE / 2));
  while (length > 2 && textWidth(shortened(text, length)) > width) length--;
  return shortened(text, length);
}

export const CENTRED = { labelAnchor: "center", labelArrow: "none" } as const;

export function iterationAxis(last: number): Plot.ScaleOptions {
  const ticks = Array.from({ length: last }, (_, index) => index + 1);
  const every = [1, 2, 5, 10, 20, 50, 100, 200].find((step) => last / step <= 8) ?? 200;
  const domain = last > 1 ? [1, last] : [0.5, 1.5];
  return {
    ...CENTRED,
    label: "Iteration",
    domain,
    inset: 6,
    tickFormat: "d",
    ticks: ticks.filter((tick) => tick % every === 0 || (tick === 1 && every > 2)),
  };
}

export function numberAxis(label: string): Plot.ScaleOptions {
  const tickFormat = (tick: number): string =>
    Math.abs(tick) < 1e-3 || Math.abs(tick) >= 1e5 ? shortExponent(tick) : rounded(tick, 7);
  return { ...CENTRED, label, grid: true, ticks: 5, tickFormat };
}

function shortExponent(tick: number): string {
  return tick === 0 ? "0" : Number(tick.toPrecision(7)).toExponential().replace("e+", "e");
}

/** A chart as an element of a page, and as the text of an SVG file. */
function draw({ caption, keys = [], plot }: Chart): { svg: Html; text: string; width: number } {
  const width = plot.width ?? WIDTH;
  const legend = legendOf(keys, width);
  const marginTop = (plot.marginTop ?? 12) + legend.height;
  const height = (plot.height ?? 290) + legend.height;
  const drawn = Plot.plot({
    marginLeft: 68,
    marginBottom: 44,
    marginRight: 20,
    ...plot,
    width,
    height,
    marginTop,
    document,
  });
  // The content security policy allows no style element but our own.
  drawn.querySelector("style")?.remove();
  const inner = (): Html => html`${new Html(drawn.innerHTML)}${legend.markup}`;
  const attributes = html`width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" fill="currentColor" text-anchor="middle" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}"`;
  const standalone = html`<svg xmlns="http://www.w3.org/2000/svg" ${attributes} color="#000"><rect width="${width}" height="${height}" fill="#fff"/>${inner()}</svg>`;
  // HTML writes a no-break space as an entity that XML does not know.
  const text = standalone.markup.replaceAll("&nbsp;", "&#160;");
  // In a page the chart is one image, whose parts may have no labels.
  for (const mark of drawn.querySelectorAll("[aria-label]")) {
    mark.setAttribute("data-mark", mark.getAttribute("aria-label") ?? "");
    mark.removeAttribute("aria-label");
  }
  const svg = html`<svg class="chart" role="img" aria-label="${caption}" ${attributes}>${inner()}</svg>`;
  return { svg, text, width };
}

/** Charts as files that need nothing else. Each name is fit for a file, and differs from the others. */
export function chartFiles(charts: Chart[]): { name: string; svg: string }[] {
  const stems = charts.map(({ file }) => fileStem(file));
  return charts.map((chart, at) => ({
    name: stems.indexOf(stems[at]) < at ? `${stems[at]}_${at + 1}` : stems[at],
    svg: draw(chart).text,
  }));
}

export function figure(chart: Chart): Html {
  const { file, title, caption } = chart;
  const { svg, text, width } = draw(chart);
  return html`<figure${width > WIDTH && html` class="wide"`}><h3>${title}</h3>
    ${width > WIDTH ? html`<div class="scroll" role="region" aria-label="A wide chart" tabindex="0">${svg}</div>` : html`<div class="scroll">${svg}</div>`}
    <figcaption>${caption} <span class="download">${download(`${file}.svg`, "image/svg+xml", text, "Download SVG")}</span></figcaption></figure>`;
}

/** A text in lines of at most this many pixels. */
function wrapped(text: string, width: number): string[] {
  const lines = [""];
  for (const letter of shortened(text, 200)) {
    if (textWidth(lines[lines.length - 1] + letter) > width) lines.push("");
    lines[lines.length - 1] += letter;
  }
  return lines;
}

/** Names are written in full, so that the legend tells apart those that an axis has to shorten. */
function legendOf(keys: Key[], width: number): { markup: Html; height: number } {
  let [x, row] = [8, 0];
  const entries = keys.map((key) => {
    const lines = wrapped(key.label, width - 70);
    const length = lines.length > 1 ? width : 42 + textWidth(lines[0]);
    if (x > 8 && x + length > width) [x, row] = [8, row + 1];
    const texts = lines.map(
      (line, index) => html`<text x="27"${index > 0 && html` y="${index * KEY_HEIGHT}"`} dy="0.35em">${line}</text>`,
    );
    const entry = html`<g transform="translate(${Math.round(x)},${10 + row * KEY_HEIGHT})">${sampleOf(key)}${texts}</g>`;
    x += length;
    row += lines.length - 1;
    return entry;
  });
  return {
    markup: html`<g text-anchor="start">${entries}</g>`,
    height: keys.length > 0 ? (row + 1) * KEY_HEIGHT + 4 : 0,
  };
}

function sampleOf({ mark, colour, dash = "none", opacity = 1 }: Key): Html {
  const stroke = html`fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash}" opacity="${opacity}"`;
  const fill = html`fill="${colour}" opacity="${opacity}"`;
  const samples = {
    line: html`<path d="M0,0H22" ${stroke}/>`,
    cross: html`<path d="M9,-5l10,10m0,-10l-10,10" ${stroke}/>`,
    ring: html`<circle cx="15" r="4" ${stroke}/>`,
    outline: html`<rect x="6" y="-5" width="16" height="10" ${stroke}/>`,
    dot: html`<circle cx="15" r="4" ${fill}/>`,
    box: html`<rect x="6" y="-6" width="16" height="12" ${fill}/>`,
  };
  return samples[mark];
}

/** At most `most` items, evenly spread, with the first among them. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))]);
}

/** The axis for volumes: in the user's units where a double can hold them all, and otherwise as a share. */
export function volumeMeasure(steps: readonly { volume?: number }[]): {
  field: "volume" | "relativeVolume";
  label: string;
} {
  return steps.every(({ volume }) => volume !== undefined)
    ? { field: "volume", label: "Volume" }
    : { field: "relativeVolume", label: "Share of the initial box" };
}
