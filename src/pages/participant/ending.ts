import type { Participant } from "../../api/participants.js";
import { type Content, html } from "../html.js";
import { frame, type Site, withdrawalLink } from "./frame.js";

/** The pages at which a visit ends. */

export function endPage(view: Participant, site: Site, notices: Content): string {
  const { title, isComplete, completionCode, completionUrl } = view;
  const { mode, link } = site;
  if (mode === "demo")
    return frame({ heading: "You were the decision maker", title, mode, isNarrow: true }, [notices, afterDemo(site)]);
  const footer = [
    withdrawalLink(site),
    // People whom a recruiting service sent have their own browser, and must not take a second place.
    isComplete &&
      (mode === "preview" || !completionUrl) &&
      html`<a href="${link}?new">${mode === "preview" ? "Start another preview" : "Let the next person start"}</a>`,
  ];
  return frame(
    {
      heading: isComplete ? "Thank you. You have finished." : "The study has ended",
      title,
      mode,
      footer,
      isNarrow: true,
    },
    html`${notices}<p>${isComplete ? "All your answers are saved." : "It ended before you could finish, which was nothing that you did. Your answers so far are saved. Thank you for your time."}</p>
    <div class="panel code"><p>Your completion code</p><p><b id="code" translate="no">${completionCode}</b></p>
    <p class="hint">It shows that you took part. Write it down if you were asked for one.</p></div>
    ${
      completionUrl
        ? html`<p>One step is left: this button takes you on to ${new URL(completionUrl).hostname}.</p>
          <p class="actions"><a class="button primary" href="${completionUrl}" rel="noreferrer">Continue</a></p>`
        : html`<p>You can now close this page.</p>`
    }`,
  );
}

function afterDemo({ link }: Site): Content {
  return html`<p>You said what you hoped for, and an <i>interactive optimization method</i> answered with solutions that are possible.
    There are many such methods. Which one leads people to better solutions, and sooner?</p>
    <p>Finding out takes hundreds of sessions like yours. <b>adm plays your part</b> with simulated people, so that methods can be
    compared in minutes. The best can then meet real people in a <i>trial</i>, on pages like these.</p>
    <p>Next, start a first comparison on the home page, and watch simulated people steer two methods.</p>
    <p class="actions"><a class="button primary" href="/" rel="noreferrer">Go to the home page</a>
    <a class="button" href="${link}?new">Try again</a></p>`;
}

export function withdrawalPage({ title, stage }: Participant, { mode, address }: Site): string {
  return frame(
    { heading: "Withdraw from the study?", title, mode, isNarrow: true },
    html`<p>This erases everything that you have given, and your completion code. It cannot be undone.
    All that remains is that someone withdrew. You need not give a reason.</p>
    ${stage !== "done" && html`<p>If you only need a break, close this page, and open your link again later in this browser.</p>`}
    <form method="post" action="${address}/withdraw" class="actions"><a class="button primary" href="${address}">No, go back</a>
    <button class="danger">Yes, erase my answers</button></form>`,
  );
}

/** After a withdrawal, and also after the trial was deleted. */
export function erasedPage(link: string): string {
  return frame(
    { heading: "Your answers have been erased", isNarrow: true, footer: html`<a href="${link}">Back to the start</a>` },
    html`<p>Nothing that you gave is stored here any more. Thank you for your time. You can now close this page.</p>`,
  );
}
