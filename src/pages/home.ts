import { percent, rounded } from "../api/numbers.js";
import type { StudyHeading } from "../api/studies.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import { studyListView } from "../studies/service.js";
import { type Content, html } from "./html.js";
import { page } from "./layout.js";
import { card, isRunning, moment, pager, progressBars, statusWord, studyAddress, table } from "./parts.js";

const PAGE_SIZE = 15;

/** `origin` is the server's address as the visitor knows it, for commands that can be pasted. */
export function homePage(tables: Tables, pages: { studies?: number; sessions?: number }, origin: string): string {
  const at = { studies: pages.studies ?? 1, sessions: pages.sessions ?? 1 };
  const slice = (number: number): { limit: number; offset: number } => ({
    limit: PAGE_SIZE,
    offset: (number - 1) * PAGE_SIZE,
  });
  const studies = studyListView(tables, slice(at.studies));
  const sessions = tables.sessions.list({ study: null }, slice(at.sessions));
  const links = (list: keyof typeof at, total: number): Content =>
    pager(list, at[list], Math.ceil(total / PAGE_SIZE), (number) => {
      const to = { ...at, [list]: number };
      return `/?studies=${to.studies}&sessions=${to.sessions}#${list}`;
    });

  const content = html`<h1>An artificial decision maker</h1>
    <p class="quiet">It plays the person in an interactive multiobjective optimization method, so that methods can be tested and compared.</p>
    <h2 id="studies">Studies</h2>
    ${
      studies.total === 0
        ? html`<p>There is no study yet. This one compares two built-in methods, as the paper did:</p>
          <pre>adm study --url ${origin} --problem three-wells --methods rpm,nimbus</pre>`
        : card(table("Studies", ["Study", "Problem", "Finished runs", "Created"], studies.studies.map(studyRow), 4))
    }
    ${links("studies", studies.total)}
    <h2 id="sessions">Sessions outside studies</h2>
    ${
      sessions.total === 0
        ? html`<p>There is no such session yet. Open one with your problem's ideal and nadir:</p>
          <pre>curl ${origin}/v1/sessions -d '{"ideal": [0, 0], "nadir": [1, 1]}'</pre>
          <p>Then send the solutions that your method derives from each preference. The <a href="/docs">API reference</a> has every route.</p>`
        : card(
            table(
              "Sessions",
              ["Session", "Status", "Opened", "Objectives", "Iterations", "Best value"],
              sessions.sessions.map(sessionRow),
              3,
            ),
          )
    }
    ${links("sessions", sessions.total)}`;
  const isLive = studies.total === 0 || studies.studies.some(({ progress }) => isRunning(progress));
  return page("Studies and sessions", content, isLive ? "live" : "still");
}

function studyRow({ name, label, problem, progress, instanceCount, createdAt }: StudyHeading): Content[] {
  return [
    html`<a href="${studyAddress(name)}">${name}</a>${label && html`<div class="quiet">${label.slice(0, 120)}</div>`}`,
    problem ?? "your own",
    progressBars(progress, instanceCount),
    moment(createdAt),
  ];
}

function sessionRow({ id, settings, standing, completed, createdAt }: StoredSession): Content[] {
  const { best } = standing;
  return [
    html`<a href="/sessions/${id}">${settings.label?.trim().slice(0, 120) || id.slice(0, 8)}</a>`,
    statusWord(standing),
    moment(createdAt),
    settings.ideal.length,
    completed,
    best?.relativeValue === undefined ? rounded(best?.value) : percent(best.relativeValue),
  ];
}
