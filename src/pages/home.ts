import { sum } from "../adm/values/formula.js";
import { percent, rounded } from "../api/numbers.js";
import type { Progress } from "../api/studies.js";
import type { SuiteHeading } from "../api/suites.js";
import type { StoredSession } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { suiteListView } from "../suites/views.js";
import { type Content, html } from "./html.js";
import { page } from "./layout.js";
import {
  card,
  isRunning,
  moment,
  pager,
  progressBars,
  statusWord,
  studyAddress,
  suiteAddress,
  table,
} from "./parts.js";

const PAGE_SIZE = 15;

/** Which page of each list is shown, from 1. */
export type HomeQuery = Partial<Record<"suites" | "studies" | "sessions", number>>;

function slice(number = 1): Page {
  return { limit: PAGE_SIZE, offset: (number - 1) * PAGE_SIZE };
}

/** The instances whose progress the page counts, which is what takes time. */
export function instancesOnHomePage({ suites }: Tables, pages: HomeQuery): number {
  const { studies } = suites.looseStudies(slice(pages.studies));
  return suites.workOfListing(slice(pages.suites)) + sum(studies.map(({ instanceCount }) => instanceCount));
}

/** `origin` is the server's address as the visitor knows it, for commands that can be pasted. */
export function homePage(tables: Tables, pages: HomeQuery, origin: string): string {
  const at = { suites: pages.suites ?? 1, studies: pages.studies ?? 1, sessions: pages.sessions ?? 1 };
  const suites = suiteListView(tables, slice(at.suites));
  const loose = tables.suites.looseStudies(slice(at.studies));
  const studies = loose.studies.map((study) => ({ ...study, progress: tables.studies.progress(study) }));
  const sessions = tables.sessions.list({ study: null }, slice(at.sessions));
  const links = (list: keyof typeof at, total: number): Content =>
    pager(list, at[list], Math.ceil(total / PAGE_SIZE), (number) => {
      const to = { ...at, [list]: number };
      return `/?suites=${to.suites}&studies=${to.studies}&sessions=${to.sessions}#${list}`;
    });

  const content = html`<h1>An artificial decision maker</h1>
    <p class="quiet">It plays the person in an interactive multiobjective optimization method, so that methods can be tested and compared.</p>
    <h2 id="suites">Suites</h2>
    ${
      suites.total === 0
        ? html`<p>There is no suite yet. This one compares two built-in methods over several problems, in one table:</p>
          <pre>adm suite --url ${origin} --problems dtlz1,dtlz2,dtlz7 --objectives 3,5 --methods rpm,nimbus</pre>`
        : card(table("Suites", ["Suite", "Studies", "Finished runs", "Created"], suites.suites.map(suiteRow), 4))
    }
    ${links("suites", suites.total)}
    <h2 id="studies">Studies</h2>
    ${suites.total > 0 && html`<p class="quiet">Those that a suite made are on its own page.</p>`}
    ${
      loose.total === 0
        ? html`<p>There is no ${suites.total > 0 && "other "}study yet. This one compares two built-in methods, as the paper did:</p>
          <pre>adm study --url ${origin} --problem three-wells --methods rpm,nimbus</pre>`
        : card(table("Studies", ["Study", "Problem", "Finished runs", "Created"], studies.map(studyRow), 4))
    }
    ${links("studies", loose.total)}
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
  const isLive =
    loose.total + suites.total === 0 || [...suites.suites, ...studies].some(({ progress }) => isRunning(progress));
  return page("Suites, studies and sessions", content, isLive ? "live" : "still");
}

function labelledLink(address: string, name: string, label: string | undefined): Content {
  return html`<a href="${address}">${name}</a>${label && html`<div class="quiet">${label.slice(0, 120)}</div>`}`;
}

function suiteRow({ name, label, studyCount, progress, instanceCount, createdAt }: SuiteHeading): Content[] {
  return [
    labelledLink(suiteAddress(name), name, label),
    studyCount,
    progressBars(progress, instanceCount),
    moment(createdAt),
  ];
}

function studyRow({
  name,
  shared,
  progress,
  instanceCount,
  createdAt,
}: StoredStudy & { progress: Progress[] }): Content[] {
  return [
    labelledLink(studyAddress(name), name, shared.label),
    shared.problem ?? "your own",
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
