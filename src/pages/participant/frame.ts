import { asset, policyFor } from "../assets.js";
import { type Content, Html, html } from "../html.js";

const STYLE = asset("participant.css");
const SCRIPT = asset("participant.js");

export const PARTICIPANT_POLICY = policyFor(STYLE, SCRIPT);

/** A preview is a researcher's try of a trial. The demonstration is the home page's. */
export type Mode = "real" | "preview" | "demo";

/** Where a person's pages are. */
export interface Site {
  mode: Mode;
  /** The path of the link that invited the person. */
  link: string;
  /** The path of this person's pages. */
  address: string;
}

interface Frame {
  heading: string;
  /** The trial's title, above the heading. */
  title?: string;
  /** How far the person has come, such as "Task 1 of 2". */
  progress?: string;
  mode?: Mode;
  footer?: Content;
  /** Whether the page is only text, and so has a narrow column. */
  isNarrow?: boolean;
  /** Whether the page asks for its successor by itself. */
  isWaiting?: boolean;
  hasFaults?: boolean;
}

const BANNERS: Record<Mode, Content> = {
  real: false,
  preview: html`<p class="banner"><b>Preview.</b> Nothing here is counted.</p>`,
  demo: html`<p class="banner"><b>A demonstration.</b> <a href="/" rel="noreferrer">Back to adm</a></p>`,
};

/** A participant's page. It has none of the links of adm's other pages, which a participant cannot open. */
export function frame(options: Frame, content: Content): string {
  const { heading, title, progress, mode = "real", footer, isNarrow, isWaiting, hasFaults } = options;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
${isWaiting && html`<noscript><meta http-equiv="refresh" content="0; url=?wait"></noscript>`}
<title>${hasFaults && "Please check: "}${heading}${title && ` · ${title}`}</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
<script type="module">${new Html(SCRIPT)}</script>
</head>
<body class="${isNarrow && "narrow"}" ${isWaiting && html`data-waiting`}>
<header>${BANNERS[mode]}${title && html`<p class="top"><span>${title}</span><b>${progress}</b></p>`}</header>
<main><h1 tabindex="-1">${heading}</h1>${content}<p id="connection" role="status"></p></main>
${footer && html`<footer>${footer}</footer>`}
</body>
</html>
`.markup;
}

/** A researcher's plain text. An empty line starts a paragraph. */
export function paragraphs(text: string): Content {
  return text
    .split(/\n\s*\n/)
    .filter((part) => part.trim())
    .map((part) => html`<p class="text" dir="auto">${part.trim()}</p>`);
}

export function withdrawalLink({ mode, address }: Site): Content {
  return mode !== "demo" && html`<a href="${address}/withdraw">Withdraw from the study</a>`;
}
