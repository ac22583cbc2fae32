import { iterationCountOf, type Person, type TrialResults } from "../../analysis/trial/results.js";
import type { Stage } from "../../api/participants.js";
import type { Trial } from "../../api/trials.js";
import { counted, grouped } from "../../text/words.js";
import { type Content, type Html, html } from "../html.js";
import { card, facts, trialAddress } from "../parts.js";
import { methodName } from "../pens.js";
import { table } from "../table.js";

/** What only the researcher's live page has. A report may be published, so it has none of this. */

/** A longer list would be slow to keep current. The CSV files have all. */
const MOST_ROWS = 300;

const STAGES: Record<Stage, string> = {
  steering: "thinking",
  query: "comparing",
  waiting: "waiting for the method",
  questions: "answering the questions",
  "final-choice": "making the final choice",
  done: "cut off when the trial ended",
};

export function invitation({ joinUrl, previewUrl, warnings }: Trial): Html {
  return card(html`<h3>The link for participants</h3>
    <pre>${joinUrl}</pre>
    ${warnings.map(({ message }) => html`<p class="failed">${message}</p>`)}
    <p>Try it first with <a href="${previewUrl}">the preview</a>, which is never counted.</p>`);
}

export function progress(trial: Trial, results: TrialResults): Html {
  const { participants, finished, underWay, idle, withdrawn } = trial;
  const counts = {
    Finished: html`${grouped(finished)} of ${grouped(participants)} <progress value="${finished}" max="${participants}" aria-label="People who have finished"></progress>`,
    "Under way": underWay,
    Idle: idle,
    Withdrawn: withdrawn,
  };
  const methods = trial.methods.map(({ name, baseline, hasWorker, unclaimed }, index) => {
    const queue = unclaimed > 0 && `, with ${counted(unclaimed, "run")} waiting`;
    const worker = hasWorker
      ? html`<span class="finished">has a worker${queue}</span>`
      : html`<span class="failed">has no worker${queue}</span>: start <code>adm.trial</code>, or people will wait`;
    return [methodName(name, index), baseline ? "is played by the server" : worker];
  });
  return html`<h2>Progress</h2>
    ${card(html`${facts(counts)}${table("The methods' workers", ["Method", "Worker"], methods, 2)}`)}
    ${stages(results)}`;
}

function stages({ people }: TrialResults): Content {
  const unfinished = people.filter(({ isFinished }) => !isFinished).sort((a, b) => +a.isIdle - +b.isIdle);
  if (unfinished.length === 0) return false;
  const rest = unfinished.length > MOST_ROWS && ` The first ${MOST_ROWS} of ${grouped(unfinished.length)} are shown.`;
  const rows = unfinished.slice(0, MOST_ROWS).map(stageRow);
  return html`<figure>${table("Who is at which stage", ["Person", "Stage", "Task", "Iterations"], rows, 3)}
    <figcaption>Everyone who has joined and not finished.${rest}</figcaption></figure>`;
}

function stageRow({ number, tasks, stage, isIdle }: Person): Content[] {
  const task = tasks.find(({ status }) => status === "unfinished");
  return [
    number,
    html`${STAGES[stage]}${isIdle && html` <span class="quiet">(idle)</span>`}`,
    task && `${task.position} of ${tasks.length}: ${task.method}`,
    task && iterationCountOf(task),
  ];
}

/** What people wrote, and why tasks failed. */
export function writings({ people, definition }: TrialResults): Content {
  const texts = definition.questions.filter(({ kind }) => kind === "text");
  const rowsOf = (cellsOf: (task: Person["tasks"][number]) => Content[][]): Content[][] =>
    people.flatMap(({ number, tasks }) =>
      tasks.flatMap((task) => cellsOf(task).map((cells) => [number, task.method, ...cells])),
    );
  const answers = rowsOf(({ responses }) =>
    texts.filter(({ id }) => Object.hasOwn(responses, id)).map(({ id }) => [id, responses[id]]),
  );
  const failures = rowsOf(({ failure }) => (failure === undefined ? [] : [[failure.slice(-500)]]));
  const section = (title: string, head: string[], rows: Content[][]): Content =>
    rows.length > 0 &&
    html`<h2>${title}</h2><details class="card"><summary>Show ${rows.length > MOST_ROWS ? `the first ${MOST_ROWS} of` : "all"} ${grouped(rows.length)}</summary>
      ${table(title, ["Person", "Method", ...head], rows.slice(0, MOST_ROWS), 2 + head.length)}</details>`;
  return [section("What people wrote", ["Question", "Answer"], answers), section("Failed tasks", ["Reason"], failures)];
}

export function closing({ name }: Trial): Html {
  return html`<h2>Ending early</h2>
    <details class="card"><summary>Close the trial</summary>
      <p>This ends it for good, for the people under way too. The verdict then carries a caution, if fewer have finished than were planned.</p>
      <form method="post" action="${trialAddress(name)}/close"><button>Close the trial now</button></form></details>`;
}
