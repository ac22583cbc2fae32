import type { Participant } from "../../api/participants.js";
import { counted } from "../../text/words.js";
import { type Content, html } from "../html.js";
import { finalChoiceForm, queryForm } from "./comparing.js";
import { endPage } from "./ending.js";
import { type Attempt, faultSummary } from "./form.js";
import { frame, paragraphs, type Site, withdrawalLink } from "./frame.js";
import { importancePanel, problemText } from "./goals.js";
import { goalsOf } from "./levels.js";
import { questionsForm } from "./questions.js";
import { finalSolutionForm, steeringForm } from "./steering.js";

/** The page for whatever a person is to do next. */

export interface Circumstances {
  attempt?: Attempt;
  /** Whether the person has just sent a form that they had already moved past. */
  wasLate?: boolean;
  secondsWaiting?: number;
}

/** After so many seconds, the waiting page says more. */
const SLOW = 10;
const STUCK = 60;

/** Read once, before the first task. */
export function problemPage(view: Participant, site: Site): string {
  const { title, taskCount, maxIterations } = view;
  const rounds = `up to ${counted(maxIterations, "round")}`;
  const plan =
    taskCount > 1
      ? `You have ${taskCount} tasks. In each you solve this same problem with a different program, in ${rounds}.`
      : `You have one task, of ${rounds}.`;
  return frame(
    { heading: "The problem", title, mode: site.mode, footer: withdrawalLink(site), isNarrow: true },
    html`${problemText(view)}<p>${plan} You can read this page again while you work.</p>
    <form method="post" action="${site.address}/problem" class="actions"><button class="primary">${view.step === 1 ? "Start" : "Go on"}</button></form>`,
  );
}

export function stagePage(view: Participant, site: Site, circumstances: Circumstances = {}): string {
  const { attempt, wasLate, secondsWaiting = 0 } = circumstances;
  const { stage, title, task, taskCount, label, notice } = view;
  const notices = [
    notice && html`<p class="notice">${notice.message}</p>`,
    wasLate &&
      !notice &&
      html`<p class="notice">That page was out of date, so it changed nothing. Your earlier answers are saved, and this is where you are now.</p>`,
  ];
  if (stage === "done") return endPage(view, site, notices);
  const progress = task && taskCount > 1 ? `Task ${task} of ${taskCount} · Program ${label}` : undefined;
  const common = { title, progress, mode: site.mode, footer: withdrawalLink(site), hasFaults: attempt !== undefined };
  if (stage === "waiting")
    return frame({ ...common, heading: "The program is working", isNarrow: true, isWaiting: true }, [
      notices,
      waiting(site, secondsWaiting),
    ]);
  const faults = faultSummary(attempt, (name) => labelOf(view, name));
  if (stage === "questions")
    return frame({ ...common, heading: "A few questions", isNarrow: true }, [
      faults,
      notices,
      questionsForm(view, site.address, attempt),
    ]);
  const [heading, form] = headingAndForm(view);
  return frame({ ...common, heading }, [
    faults,
    notices,
    opening(view, site),
    html`<details class="problem"><summary>Read the problem again</summary>${problemText(view)}</details>`,
    importancePanel(view),
    form(view, site.address, attempt),
  ]);
}

function headingAndForm({ stage, mustFinish, iteration, maxIterations }: Participant): [string, typeof steeringForm] {
  if (stage === "final-choice") return ["One last choice", finalChoiceForm];
  if (mustFinish) return ["Pick your final solution", finalSolutionForm];
  const heading =
    iteration === maxIterations ? `Round ${iteration}, the last` : `Round ${iteration} of up to ${maxIterations}`;
  return [heading, stage === "query" ? queryForm : steeringForm];
}

/** Says what is new, where a task begins or ends. */
function opening(view: Participant, { mode }: Site): Content {
  const { task = 0, label, iteration, answers, current, importance, mustFinish, story, step } = view;
  if (mustFinish) return html`<p>There are no more rounds in this task.</p>`;
  if (mode === "demo") return step === 1 && paragraphs(story);
  const isClassifying = answers === "classifications";
  const isFirstPage = isClassifying ? current === undefined : iteration === 1;
  return (
    task > 0 &&
    isFirstPage && [
      task > 1 &&
        html`<p class="notice"><b>Task ${task} begins.</b> Solve the same problem afresh, now with program ${label}.
        ${importance && "How much each goal matters has changed."}</p>`,
      isClassifying && html`<p>The program has used round 1 to find you a place to start.</p>`,
    ]
  );
}

function waiting({ mode }: Site, seconds: number): Content {
  const advice = [
    "This page goes on by itself as soon as the program has answered.",
    seconds >= SLOW && " It is taking a while. All your answers are saved, and you need not do anything.",
    seconds >= STUCK &&
      " If nothing happens, please tell whoever runs the study. You may also close this page, and open your link again later in this browser.",
    seconds >= SLOW && mode === "preview" && " (For the researcher: is the program that serves your methods running?)",
  ];
  return html`<div class="spinner" aria-hidden="true"></div><p id="waiting" role="status">${advice}</p>`;
}

/** What the list of faults calls a field. */
function labelOf(view: Participant, name: string): string | undefined {
  const [kind, at] = name.split("-");
  if (kind === "level" || kind === "class") return `${goalsOf(view)[Number(at)]?.name}:`;
  if (kind === "rank") return `Option ${Number(at) + 1}:`;
  return kind === "question" ? view.questions?.[Number(at)]?.text : undefined;
}
