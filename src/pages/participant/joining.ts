import type { Refusal } from "../../api/refusal.js";
import type { TrialDefinition } from "../../api/trials.js";
import { type Content, html } from "../html.js";
import { frame, type Mode, paragraphs, type Site } from "./frame.js";

/** The pages on the way into a trial, and those that turn someone away. */

/** The refusals whose sentences were written for participants, with a heading for each. */
const HEADINGS: Record<string, string> = {
  "wrong-code": "This link does not work",
  "trial-closed": "The study has ended",
  "trial-full": "The study is full",
  "already-joined": "You have already joined",
  "too-many-joins": "Please wait a minute",
};

function message(heading: string, content: Content): string {
  return frame({ heading, isNarrow: true }, content);
}

export function codePage(typed?: string): string {
  const isWrong = typed !== undefined;
  return frame(
    { heading: "Take part in a study", isNarrow: true, hasFaults: isWrong },
    html`<form method="post" action="/join" autocomplete="off"><div class="question">
    <label for="code"><b>Type the code that you were given</b></label>
    ${isWrong && html`<p class="fault" id="fault" role="alert">This code opens no study. Check each letter, or ask whoever invited you.</p>`}
    <input type="text" id="code" name="code" value="${typed}" autocapitalize="none" spellcheck="false" required autofocus
      ${isWrong && html`aria-invalid="true" aria-describedby="fault"`}></div>
    <div class="actions"><button class="primary">Continue</button></div></form>`,
  );
}

export function consentPage({ title, consent }: TrialDefinition, mode: Mode, action: string): string {
  const isDemo = mode === "demo";
  return frame(
    { heading: title, mode, isNarrow: true },
    html`${!isDemo && html`<h2>Before you start</h2>${paragraphs(consent)}`}
    <form method="post" action="${action}" class="actions"><button class="primary" name="consent" value="yes">${isDemo ? "Start" : "I agree, and want to take part"}</button></form>
    ${!isDemo && html`<p class="hint">If you do not agree, simply close this page. One cookie lets this browser keep your place.</p>`}`,
  );
}

/** A browser may be shared, so whoever opens the link again is asked who they are. */
export function returnPage(title: string, site: Site, isDone: boolean, newcomerLink: string): string {
  return frame(
    { heading: "Have you been here before?", title, mode: site.mode, isNarrow: true },
    html`<p>Someone has already ${isDone ? "taken part in" : "started"} this study in this browser.</p>
    <p class="actions"><a class="button primary" href="${site.address}">That was me: ${isDone ? "show my completion code" : "go on where I stopped"}</a>
    <a class="button" href="${newcomerLink}">I am someone else</a></p>`,
  );
}

/** For an address whose token this browser does not hold. */
export function strangerPage(link: string): string {
  return message(
    "This page is no longer open here",
    html`<p>It was started in another browser, or someone else has joined in this one since. Nothing was sent or changed.</p>
    <p>If you started in another browser, please go on there.</p><p class="actions"><a class="button primary" href="${link}">Go to the start</a></p>`,
  );
}

export function noCookiePage(link: string): string {
  return message(
    "Please allow cookies",
    html`<p>This study needs a cookie to keep your place, and your browser did not send it. Allow cookies for this site, or open your link in another browser.</p>
    <p class="actions"><a class="button primary" href="${link}">Try again</a></p>`,
  );
}

/** Any other refusal is worded for programmers, so a participant is told only what to do. */
export function refusalPage({ status, code, message: sentence }: Refusal): string {
  if (Object.hasOwn(HEADINGS, code))
    return message(HEADINGS[code], [
      html`<p>${sentence}</p>`,
      code === "wrong-code" && html`<p><a href="/join">Type a code</a></p>`,
    ]);
  if (status >= 500)
    return message(
      "Sorry, something went wrong on our side",
      html`<p>Your earlier answers are saved. Wait a moment and reload this page. If your browser asks whether to send the form again, say yes: nothing counts twice.</p>
      <p>If it keeps happening, please tell whoever runs the study.</p>`,
    );
  return message(
    "This page cannot be opened",
    html`<p>Nothing was changed. Please open the link that you were given again. If that does not help, tell whoever runs the study, and mention “${code}”.</p>`,
  );
}
