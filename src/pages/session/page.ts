import { emptyContext } from "../../adm/context.js";
import type { Iteration } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import { rankedPool, rankedSolution } from "../../history/ranked-pool.js";
import { bareHistory } from "../../history/views.js";
import { NOTHING_INSIDE } from "../../run/nothing-inside.js";
import { personOf } from "../../run/person.js";
import type { StoredSession } from "../../store/sessions.js";
import { WHOLE } from "../../store/statements.js";
import type { Tables } from "../../store/store.js";
import { ABSENT, percent, rounded } from "../../text/numbers.js";
import { withParameters } from "../../text/words.js";
import { framingInEntry } from "../benchmark/run.js";
import { figure } from "../chart.js";
import { type Choices, hiddenFields, queryOf, type RunListing, select } from "../choices.js";
import { type Content, type Html, html } from "../html.js";
import { page } from "../layout.js";
import { card, facts, moment, statusWord, trail } from "../parts.js";
import { penOf } from "../pens.js";
import { framingInStudy } from "../study/run.js";
import { table } from "../table.js";
import { poolChart, valueChart, volumeChart } from "./charts.js";
import { explanation } from "./explanation.js";
import type { Framing } from "./framing.js";
import { outcome } from "./outcome.js";
import { queryTable } from "./queries.js";
import { regionChart } from "./region-chart.js";
import { rowList, vectorText } from "./rows.js";
import { sceneAt } from "./scene.js";

/** The question to explain, and the objectives to draw it on. All count from 1. The rest is handed back. */
export interface SessionQuery extends Choices, RunListing {
  iteration?: number;
  x?: number;
  y?: number;
}

export function sessionPage(tables: Tables, session: StoredSession, query: SessionQuery): string {
  const { settings, standing, completed } = session;
  const { indicator, reference, horizon, targetValue, methods, sort, by, part, within, runs, entries } = query;
  const view = { indicator, reference, horizon, targetValue, methods, sort, by, part, within, runs, entries };
  const framing = framingOf(tables, session, view);
  const k = settings.ideal.length;
  const history = bareHistory(tables, session);
  const decisionMaker = personOf(settings);
  const ranked = rankedPool(tables, session, WHOLE);
  const pool = Array.from({ length: ranked.count }, (_, rank) => rankedSolution(decisionMaker, session, ranked, rank));
  const lastQuestion = standing.preference ? completed + 1 : Math.max(completed, 1);
  const shown = Math.min(query.iteration ?? lastQuestion, completed + 1);
  const isStartingAgain = tables.iterations.steps(session.key, k)[shown - 2]?.warnings?.includes(NOTHING_INSIDE.code);
  const scene = sceneAt(tables, session, history, shown);
  if (isStartingAgain) {
    scene.context.explored = [];
    scene.boxes = decisionMaker.region(shown, emptyContext(k), 1).boxes;
  }
  const across = Math.min(query.x ?? 1, k) - 1;
  const chosenUp = Math.min(query.y ?? 2, k) - 1;
  const up = chosenUp === across ? (across + 1) % k : chosenUp;
  const addressOf = (iteration: number): string =>
    `${queryOf({ ...view, iteration, x: across + 1, y: up + 1 })}#question`;
  const { colour } = penOf(framing.pen);
  const numbered = (texts: string[]): [number, string][] => texts.map((text, index) => [index + 1, text]);
  const names = numbered(namesOf(settings));
  const questions = numbered([
    ...history.map(({ iteration }) => String(iteration)),
    standing.preference ? String(completed + 1) : "the end",
  ]);

  const hasQueries = session.queries > 0;
  const question = html`<h2 id="question">What it asked</h2>
    ${hasQueries && html`<p class="quiet">The decision maker forms an aspiration in every iteration. This method asked queries, and may never have read it.</p>`}
    <form class="controls" action="#question">
      ${hiddenFields(view)}
      ${select("Iteration", "iteration", questions, scene.iteration)}
      ${k > 2 && [select("Across", "x", names, across + 1), select("Up", "y", names, up + 1)]}
      <button>Show</button>
      ${scene.iteration > 1 && html`<a href="${addressOf(scene.iteration - 1)}">Earlier</a>`}
      ${scene.iteration <= completed && html`<a href="${addressOf(scene.iteration + 1)}">Later</a>`}
    </form>
    ${isStartingAgain && html`<p>${NOTHING_INSIDE.message}</p>`}
    <div class="columns">${figure(regionChart(scene, [across, up], colour))}${explanation(scene)}</div>`;
  const content = html`${trail(framing.trail)}<h1>${framing.title}</h1>
    ${heading(session, framing.facts)}
    ${framing.judgement}
    <h2>How it went</h2>
    ${pool.length === 0 && html`<p>The method has sent no solution${standing.status === "active" && " yet"}.</p>`}
    <div class="columns">${pool.length > 0 && figure(valueChart(history, colour))}${outcome(session, decisionMaker, history, framing.problem)}</div>
    ${queryTable(tables, session, query.iteration ?? 1)}
    ${question}
    ${
      completed > 0 &&
      html`<h2>What it learnt</h2>
      <div class="columns">${figure(volumeChart(history, colour))}${pool.length > 0 && figure(poolChart(scene, pool, colour))}</div>
      ${iterationTable(session, history, addressOf)}`
    }`;
  return page(framing.title, content, standing.status === "active" ? "live" : "still");
}

function framingOf(tables: Tables, session: StoredSession, view: Choices & RunListing): Framing {
  const { id, run, inEntry, settings } = session;
  const entry = inEntry && tables.entries.byKey(inEntry.entry);
  if (inEntry && entry) return framingInEntry(tables, entry, inEntry.run, view);
  if (run) return framingInStudy(tables, session, run, view);
  return { title: settings.label?.trim().slice(0, 200) || `Session ${id.slice(0, 8)}`, trail: [], pen: 0 };
}

function heading(
  { id, settings, standing, completed, queries, createdAt }: StoredSession,
  more: Record<string, Content> = {},
): Html {
  const { best, failure } = standing;
  return html`<p class="quiet">Opened ${moment(createdAt)}. As JSON: <a href="/v1/sessions/${id}">session</a>, <a href="/v1/sessions/${id}/iterations">iterations</a>${queries > 0 && html`, <a href="/v1/sessions/${id}/queries">queries</a>`}.</p>
    ${facts({
      Status: statusWord(standing),
      Iterations: `${completed} of ${settings.stop.maxIterations}`,
      Queries:
        queries > 0 &&
        html`<a href="#queries">${queries}</a>${settings.maxQueries !== undefined && ` of ${settings.maxQueries}`}`,
      "Best value":
        best &&
        `${rounded(best.value)}${best.relativeValue === undefined ? "" : ` (${percent(best.relativeValue)} of the optimum)`}`,
      "Decision maker": withParameters(settings.decisionMaker),
      "Value function": withParameters(settings.valueFunction),
      Weights: vectorText(settings.valueFunction.weights),
      Seed: settings.seed,
      ...more,
    })}
    ${failure !== undefined && card(html`<span class="failed">The client gave up:</span> ${failure}`)}`;
}

function iterationTable(
  { settings }: StoredSession,
  history: Iteration[],
  addressOf: (iteration: number) => string,
): Html {
  const row = ({
    iteration,
    preference,
    solutions,
    value,
    relativeValue,
    poolSize,
    volume,
    volumeError,
  }: Iteration): Content[] => [
    html`<a href="${addressOf(iteration)}">${iteration}</a>${preference.phase && html` <span class="quiet">${preference.phase}</span>`}`,
    html`<span class="${solutions[0]?.length > 5 ? "" : "tight"}">${vectorText(preference.aspiration)}</span>`,
    preference.classification?.map(({ symbol }) => symbol.replace("<=", "≤").replace(">=", "≥")).join("\u00a0") ??
      ABSENT,
    rowList(solutions, "solution"),
    relativeValue === undefined ? rounded(value) : percent(relativeValue),
    poolSize,
    `${volumeError === undefined ? "" : "≈ "}${rounded(volume)}`,
  ];
  return html`<h2>Iterations</h2>
    <p class="quiet">Vectors are in the order ${namesOf(settings).join(", ")}.
      Classes: &lt; improve freely, ≤ improve to the aspiration, = keep, ≥ may worsen to the aspiration, 0 may worsen freely.</p>
    ${card(table("Iterations", ["Iteration", "Aspiration", "Classes", "Solutions", "Value", "Pool", "Volume"], history.map(row), 4))}`;
}
