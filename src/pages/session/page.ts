import { emptyContext } from "../../adm/context.js";
import { DecisionMaker } from "../../adm/decision-maker.js";
import { ABSENT, percent, rounded } from "../../api/numbers.js";
import type { Iteration } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import { withParameters } from "../../api/words.js";
import { NOTHING_INSIDE } from "../../run/nothing-inside.js";
import { rankedPool, rankedSolution } from "../../sessions/ranked-pool.js";
import { bareHistory } from "../../sessions/views.js";
import type { StoredSession } from "../../store/sessions.js";
import { WHOLE } from "../../store/statements.js";
import type { Tables } from "../../store/store.js";
import { findStudy } from "../../studies/views.js";
import { figure } from "../chart.js";
import { type Content, type Html, html } from "../html.js";
import { page } from "../layout.js";
import { card, facts, methodName, moment, penOf, statusWord, studyAddress, table } from "../parts.js";
import { poolChart, valueChart, volumeChart } from "./charts.js";
import { explanation } from "./explanation.js";
import { queryTable } from "./queries.js";
import { regionChart } from "./region-chart.js";
import { rowList, vectorText } from "./rows.js";
import { sceneAt } from "./scene.js";

/** The question to explain, and the objectives to draw it on. All count from 1. */
export interface SessionQuery {
  iteration?: number;
  x?: number;
  y?: number;
}

export function sessionPage(tables: Tables, session: StoredSession, query: SessionQuery): string {
  const { settings, standing, run, completed } = session;
  const k = settings.ideal.length;
  const history = bareHistory(tables, session);
  const decisionMaker = new DecisionMaker(settings);
  const ranked = rankedPool(tables, session, WHOLE);
  const pool = Array.from({ length: ranked.count }, (_, place) =>
    rankedSolution(decisionMaker, session, ranked, place),
  );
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
  const addressOf = (iteration: number): string => `?iteration=${iteration}&x=${across + 1}&y=${up + 1}#question`;
  const place = run
    ? tables.studies.progress(findStudy(tables, run.study)).findIndex(({ method }) => method === run.method)
    : 0;
  const { colour } = penOf(place);
  const title = run
    ? `${run.method}, instance ${run.instance}`
    : settings.label?.trim().slice(0, 200) || `Session ${session.id.slice(0, 8)}`;

  const select = (label: string, name: string, options: string[], chosen: number): Html =>
    html`<label>${label} <select name="${name}">${options.map((text, index) => html`<option value="${index + 1}"${index === chosen && html` selected`}>${text}</option>`)}</select></label>`;
  const names = namesOf(settings);
  const questions = [
    ...history.map(({ iteration }) => String(iteration)),
    standing.preference ? String(completed + 1) : "the end",
  ];

  const content = html`<h1>${title}</h1>
    ${heading(session, place)}
    <h2 id="question">What it asked</h2>
    <form class="controls" action="#question">
      ${select("Iteration", "iteration", questions, scene.iteration - 1)}
      ${k > 2 && [select("Across", "x", names, across), select("Up", "y", names, up)]}
      <button>Show</button>
      ${scene.iteration > 1 && html`<a href="${addressOf(scene.iteration - 1)}">Earlier</a>`}
      ${scene.iteration <= completed && html`<a href="${addressOf(scene.iteration + 1)}">Later</a>`}
    </form>
    ${isStartingAgain && html`<p>${NOTHING_INSIDE.message}</p>`}
    <div class="columns">${figure(regionChart(scene, [across, up], colour))}${explanation(scene)}</div>
    <h2>How it went</h2>
    ${pool.length === 0 && html`<p>The method has sent no solution${standing.status === "active" && " yet"}.</p>`}
    <div class="columns">${pool.length > 0 && figure(valueChart(history, colour))}${completed > 0 && figure(volumeChart(history, colour))}
      ${pool.length > 0 && figure(poolChart(scene, pool, colour))}</div>
    ${completed > 0 && iterationTable(session, history, addressOf)}
    ${queryTable(tables, session, scene.iteration)}`;
  return page(title, content, standing.status === "active" ? "live" : "still");
}

function heading({ id, run, settings, standing, completed, queries, createdAt }: StoredSession, place: number): Html {
  const { best, failure } = standing;
  const origin = run
    ? html`A run of ${methodName(run.method, place)} in the study <a href="${studyAddress(run.study)}">${run.study}</a>`
    : "A session";
  return html`<p class="quiet">${origin}, opened ${moment(createdAt)}. As JSON: <a href="/v1/sessions/${id}">session</a>, <a href="/v1/sessions/${id}/iterations">iterations</a>${queries > 0 && html`, <a href="/v1/sessions/${id}/queries">queries</a>`}.</p>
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
