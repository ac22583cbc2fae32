import type { BenchmarkHeading } from "../api/benchmarks.js";
import type { Progress } from "../api/studies.js";
import type { SuiteHeading } from "../api/suites.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { sum } from "../lists.js";
import type { StoredSession } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { StoredTrial } from "../store/trials.js";
import { suiteListView } from "../suites/views.js";
import { percent, rounded } from "../text/numbers.js";
import { headingOf } from "../trials/status.js";
import { queryOf } from "./choices.js";
import { entryLink, entryRow } from "./entries.js";
import { type Content, html } from "./html.js";
import { page } from "./layout.js";
import {
  benchmarkAddress,
  card,
  firstFew,
  moment,
  pageOf,
  pager,
  progressBars,
  sessionAddress,
  statusWord,
  studyAddress,
  suiteAddress,
  trialAddress,
} from "./parts.js";
import { curl, startSection, type Visitor } from "./start.js";
import { table } from "./table.js";

const PAGE_SIZE = 15;

/** Which page of each list is shown, from 1. */
export type HomeQuery = Partial<
  Record<"trials" | "entries" | "benchmarks" | "suites" | "studies" | "sessions", number>
>;

function slice(number = 1): Page {
  return { limit: PAGE_SIZE, offset: (number - 1) * PAGE_SIZE };
}

/** The instances whose progress the page counts, which is what takes time. */
export function instancesOnHomePage({ suites }: Tables, pages: HomeQuery): number {
  const { studies } = suites.looseStudies(slice(pages.studies));
  return suites.workOfListing(slice(pages.suites)) + sum(studies.map(({ instanceCount }) => instanceCount));
}

export function entriesOnHomePage({ entries }: Tables, pages: HomeQuery): number {
  return entries.latest(slice(pages.entries)).entries.length;
}

/** One of the page's lists. */
interface List {
  name: keyof HomeQuery;
  title: string;
  head: string[];
  /** How many columns hold words. */
  labels: number;
  read(page: Page): { rows: Content[][]; total: number };
  /** What is shown while it is empty. */
  none?: Content;
}

function listsIn(tables: Tables, visitor: Visitor): List[] {
  return [
    {
      name: "trials",
      title: "Trials with people",
      head: ["Trial", "Methods", "Finished", "Created"],
      labels: 4,
      read(page) {
        const { trials, total } = tables.trials.list(page);
        return { rows: trials.map((trial) => trialRow(tables, trial)), total };
      },
    },
    {
      name: "entries",
      title: "Entries in benchmarks",
      head: ["Entry", "Score", "Benchmark", "Entered"],
      labels: 4,
      read(page) {
        const { entries, total } = tables.entries.latest(page);
        return { rows: entries.map((entry) => entryRow(tables, entry)), total };
      },
    },
    {
      name: "suites",
      title: "Suites",
      head: ["Suite", "Studies", "Finished runs", "Created"],
      labels: 4,
      read(page) {
        const { suites, total } = suiteListView(tables, page);
        return { rows: suites.map(suiteRow), total };
      },
    },
    {
      name: "studies",
      title: "Studies that no suite made",
      head: ["Study", "Problem", "Finished runs", "Created"],
      labels: 4,
      read(page) {
        const { studies, total } = tables.suites.looseStudies(page);
        return { rows: studies.map((study) => studyRow(study, tables.studies.progress(study))), total };
      },
      none: html`<p>There is none yet. These commands compare two built-in methods, as the paper did:</p>
        <pre>${[
          curl(visitor, "/v1/studies/paper", `-X PUT -d '{"problem": "three-wells"}'`),
          ...["rpm", "nimbus"].map((method) => curl(visitor, `/v1/studies/paper/baselines/${method}`, "-X PUT")),
        ].join("\n")}</pre>`,
    },
    {
      name: "benchmarks",
      title: "Your own benchmarks",
      head: ["Benchmark", "Problems", "Entries", "Rules of", "Runs"],
      labels: 4,
      read(page) {
        const { headings, total } = tables.benchmarks.headings(page);
        return { rows: headings.map((heading) => benchmarkRow(tables, heading)), total };
      },
    },
    {
      name: "sessions",
      title: "Sessions outside studies",
      head: ["Session", "Status", "Opened", "Objectives", "Iterations", "Best value"],
      labels: 3,
      read(page) {
        const { sessions, total } = tables.sessions.list({ study: null }, page);
        return { rows: sessions.map(sessionRow), total };
      },
      none: html`<p>There is none yet. Open one with your problem's ideal and nadir:</p>
        <pre>${curl(visitor, "/v1/sessions", `-d '{"ideal": [0, 0], "nadir": [1, 1]}'`)}</pre>
        <p>Then send the solutions that your method derives from each preference. The <a href="/docs">API reference</a> has every route.</p>`,
    },
  ];
}

export function homePage(tables: Tables, pages: HomeQuery, visitor: Visitor): string {
  const { trials, entries, benchmarks, suites, studies, sessions } = pages;
  const sections = listsIn(tables, visitor).map(({ name, title, head, labels, read, none }) => {
    const paging = pageOf(pages[name], read({ limit: 0, offset: 0 }).total, PAGE_SIZE);
    const { rows } = read(paging);
    const heading = html`<h2 id="${name}">${title}</h2>`;
    if (rows.length === 0) return { isFilled: false, content: none && [heading, none] };
    const addressOf = (number: number): string =>
      `/${queryOf({ trials, entries, benchmarks, suites, studies, sessions, [name]: number })}#${name}`;
    return {
      isFilled: true,
      content: [heading, card(table(title, head, rows, labels)), pager(name, paging, addressOf)],
    };
  });
  const contentOf = (isFilled: boolean): Content =>
    sections.filter((section) => section.isFilled === isFilled).map(({ content }) => content);
  // Someone who has results comes for those, and a newcomer finds the ways to start at the top.
  const content = html`<h1>An artificial decision maker</h1>
    <p class="quiet">It plays the person in an interactive multiobjective optimization method, so that methods can be tested and compared.</p>
    ${contentOf(true)}${startSection(tables, visitor)}${contentOf(false)}`;
  return page("Home", content, "live");
}

function trialRow(tables: Tables, trial: StoredTrial): Content[] {
  const { name, status, finished, participants, createdAt } = headingOf(tables, trial);
  const { problem, methods } = trial.definition;
  return [
    labelledLink(trialAddress(name), name, problem),
    firstFew(methods.map((method) => method.name)),
    html`${finished} of ${participants} <span class="quiet">(${status})</span>`,
    moment(createdAt),
  ];
}

function benchmarkRow(tables: Tables, { name, like, isClosed, runCount }: BenchmarkHeading): Content[] {
  const label = isClosed === undefined ? undefined : isClosed ? "A closed contest" : "An open contest";
  const problems = new Set(findBenchmark(tables, name).problems.map((problem) => problem.name));
  const entries = tables.entries.of(name).map(entryLink);
  return [
    labelledLink(benchmarkAddress(name), name, label),
    firstFew([...problems]),
    firstFew(entries),
    like,
    runCount,
  ];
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

function studyRow({ name, shared, instanceCount, createdAt }: StoredStudy, progress: Progress[]): Content[] {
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
    html`<a href="${sessionAddress(id)}">${settings.label?.trim().slice(0, 120) || id.slice(0, 8)}</a>`,
    statusWord(standing),
    moment(createdAt),
    settings.ideal.length,
    completed,
    best?.relativeValue === undefined ? rounded(best?.value) : percent(best.relativeValue),
  ];
}
