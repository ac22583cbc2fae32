import type { Session } from "../api/sessions.js";
import type { Progress } from "../api/studies.js";
import type { Page } from "../store/statements.js";
import { type Content, type Html, html } from "./html.js";
import { methodName } from "./pens.js";

/** A hint for every command that needs `adm`, which `npm start` does not install. */
export const WITHOUT_ADM = html`Where <code>adm</code> is not installed, write <code>node dist/cli/main.js</code> for it, in its folder.`;

export function studyAddress(name: string): string {
  return `/studies/${encodeURIComponent(name)}`;
}

export function suiteAddress(name: string): string {
  return `/suites/${encodeURIComponent(name)}`;
}

export function benchmarkAddress(name: string): string {
  return `/benchmarks/${encodeURIComponent(name)}`;
}

export function trialAddress(name: string): string {
  return `/trials/${encodeURIComponent(name)}`;
}

export function sessionAddress(id: string): string {
  return `/sessions/${id}`;
}

/** Links to the pages above this one, from the top. */
export function trail(links: Content[]): Content {
  const steps = links.filter(Boolean).map((link) => html` › ${link}`);
  return (
    steps.length > 0 && html`<nav class="trail" aria-label="Pages above this one"><a href="/">Home</a>${steps}</nav>`
  );
}

/** Any text, made fit for a file's name. */
export function fileStem(text: string): string {
  return (text.match(/[A-Za-z0-9]+/g) ?? []).join("-").slice(0, 100);
}

/** A link that holds its file, so that it works in a report too. */
export function download(file: string, type: string, text: string, label: string): Html {
  return html`<a download="${file}" href="data:${type};base64,${Buffer.from(text).toString("base64")}">${label}</a>`;
}

export function card(content: Content): Html {
  return html`<div class="card">${content}</div>`;
}

export function bullets(lines: Content[]): Html {
  return html`<ul>${lines.map((line) => html`<li>${line}</li>`)}</ul>`;
}

/** The start of a list, with commas, and how many more there are. */
export function firstFew(items: Content[], most = 3): Content {
  if (items.length === 0) return html`<span class="quiet">none</span>`;
  const shown = items.slice(0, most).map((item, index) => [index > 0 && ", ", item]);
  return [shown, items.length > most && ` and ${items.length - most} more`];
}

/** Entries without a value are left out. */
export function facts(entries: Record<string, Content>): Html {
  const known = Object.entries(entries).filter(([, value]) => value !== undefined && value !== false);
  return html`<dl>${known.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function statusWord({ status, stopReason }: Pick<Session, "status" | "stopReason">): Html {
  const reasons = {
    "max-iterations": "last iteration",
    "target-reached": "target reached",
    "region-exhausted": "region exhausted",
    client: "by the client",
  };
  return html`<span class="${status}">${status}</span>${status === "finished" && stopReason && html` <span class="quiet">(${reasons[stopReason]})</span>`}`;
}

export function moment(iso: string): Html {
  return html`<time class="tight" datetime="${iso}">${iso.slice(0, 16).replace("T", " ")} UTC</time>`;
}

export function progressBars(progress: Progress[], instanceCount: number): Content {
  if (progress.length === 0) return html`<span class="quiet">no runs yet</span>`;
  return progress.map(
    ({ method, finished, failed }, index) => html`<div class="tight">
      <progress value="${finished + failed}" max="${instanceCount}" aria-label="${method}"></progress>
      ${methodName(method, index)} <span class="quiet">${finished} of ${instanceCount}</span>${failed > 0 && html` <span class="failed">(${failed} failed)</span>`}</div>`,
  );
}

export function isRunning(progress: Progress[]): boolean {
  return progress.length === 0 || progress.some(({ active, missing }) => active + missing > 0);
}

/** One page of a list. `number` counts from 1. */
export type Paging = Page & { number: number; count: number };

/** A number beyond the end gives the last page. */
export function pageOf(asked: number | undefined, total: number, size: number): Paging {
  const count = Math.max(1, Math.ceil(total / size));
  const number = Math.min(asked ?? 1, count);
  return { number, count, limit: size, offset: (number - 1) * size };
}

/** Links to the page before and the page after. */
export function pager(name: string, { number, count }: Paging, addressOf: (page: number) => string): Content {
  if (count === 1) return false;
  return html`<nav class="controls" aria-label="Pages of ${name}">
    ${number > 1 && html`<a href="${addressOf(number - 1)}" rel="prev">Previous</a>`}
    <span class="quiet">Page ${number} of ${count}</span>
    ${number < count && html`<a href="${addressOf(number + 1)}" rel="next">Next</a>`}</nav>`;
}
