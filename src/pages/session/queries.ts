import type { DecisionMaker } from "../../adm/decision-maker.js";
import type { Valuation } from "../../adm/values/valuation.js";
import { personOf } from "../../run/person.js";
import { queryView } from "../../run/query.js";
import { minimised } from "../../run/rows.js";
import type { QueryRecord } from "../../run/state.js";
import type { StoredSession } from "../../store/sessions.js";
import type { Tables } from "../../store/store.js";
import { percent, rounded } from "../../text/numbers.js";
import { counted, grouped } from "../../text/words.js";
import { type Content, html } from "../html.js";
import { card } from "../parts.js";
import { table } from "../table.js";
import { rowList, vectorText } from "./rows.js";

const MOST_QUERIES = 200;
const MOST_NAMED = 12;

/** All of a run's queries, or if they are many, those from the iteration that the page shows. */
export function queryTable(
  tables: Tables,
  { key, queries: total, settings, optimumScore }: StoredSession,
  iteration: number,
): Content {
  if (total === 0) return false;
  const decisionMaker = personOf(settings);
  const count = Math.min(total, MOST_QUERIES);
  const first = 1 + Math.min(tables.queries.countUpTo(key, iteration - 1), total - count);
  const rows = Array.from({ length: count }, (_, index) =>
    rowOf(tables.queries.one(key, first + index) as QueryRecord, decisionMaker, optimumScore),
  );
  const wrong = tables.queries.countWrong(key);
  const part = `Queries ${grouped(first)} to ${grouped(first + count - 1)} are shown: choose another iteration below for others, or read the JSON.`;
  return html`<h2 id="queries">Queries</h2>
    <p class="quiet">Of ${counted(total, "answer")}, ${wrong === 0 ? "none" : grouped(wrong)} ${wrong > 1 ? "were" : "was"} wrong.
      A choice is wrong if it leaves out the truly best point, and a ranking if it puts a point ahead of a truly better one.
      Points count from 0, as in the answers.${wrong > 0 && optimumScore !== undefined && " What a point is worth is a share of the optimum."} ${count < total && part}</p>
    ${card(table("Queries", ["Query", "Iteration", "Kind", "Asked about", "Answer", "What was lost"], rows, 6))}`;
}

function rowOf(stored: QueryRecord, decisionMaker: DecisionMaker, optimumScore: number | undefined): Content[] {
  const { query, iteration, kind, points, best = [], worst = [], ...answer } = queryView(stored, decisionMaker.space.k);
  const asked = points
    ? rowList(points, "point", true)
    : html`<div>best: ${vectorText(best)}</div><div>worst: ${vectorText(worst)}</div>`;
  const said = answer.aspiration ? vectorText(answer.aspiration) : orderText(answer.ranks, answer.preferred ?? []);
  return [
    query,
    iteration,
    kind,
    asked,
    html`${said}${stored.isWrong && html` <strong class="failed">wrong</strong>`}`,
    stored.isWrong && html`<span class="tight">${lossIn(stored, decisionMaker, optimumScore)}</span>`,
  ];
}

/** The first mistake of a wrong answer: a point that it put ahead of a truly better one, and what each is worth. */
function lossIn({ points, answer }: QueryRecord, decisionMaker: DecisionMaker, optimumScore?: number): string {
  const { truth } = decisionMaker;
  const scores = minimised(decisionMaker, points).map((point) => truth.score(point));
  const ranks = answer.ranks ?? scores.map((_, point) => (answer.preferred?.includes(point) ? 1 : 2));
  const bestFirst = [...scores.keys()].sort((a, b) => scores[b] - scores[a]);
  const worth = (point: number): string => worthOf(truth, scores[point], optimumScore);
  const [best] = bestFirst;
  if (ranks[best] > 1) {
    const chosen = bestFirst.find((point) => ranks[point] === 1) as number;
    return `Point ${best} was best, worth ${worth(best)}. Point ${chosen} is worth ${worth(chosen)}.`;
  }
  const firstWrong = Math.max(
    1,
    bestFirst.findIndex((point, at) => at > 0 && ranks[point] < ranks[bestFirst[at - 1]]),
  );
  const [better, worse] = [bestFirst[firstWrong - 1], bestFirst[firstWrong]];
  return `The best point came first, but point ${worse} (${worth(worse)}) came before point ${better} (${worth(better)}).`;
}

function worthOf(truth: Valuation, score: number, optimumScore: number | undefined): string {
  const share = truth.relative(score, optimumScore);
  return share === undefined ? rounded(truth.value(score)) : percent(share, 2);
}

/** Such as "point 2", "points 0 = 1" or "points 2 > 0 = 1". */
function orderText(ranks: number[] | undefined, preferred: number[]): string {
  const order = ranks ? [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]) : preferred;
  const sign = (position: number): string =>
    ranks?.[order[position]] === ranks?.[order[position - 1]] ? " = " : " > ";
  const named = order.slice(0, MOST_NAMED).map((point, position) => (position === 0 ? "" : sign(position)) + point);
  return `${order.length === 1 ? "point" : "points"} ${named.join("")}${order.length > MOST_NAMED ? " …" : ""}`;
}
