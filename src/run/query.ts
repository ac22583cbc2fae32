import type { DecisionMaker } from "../adm/decision-maker.js";
import { modelOf } from "../adm/models/kinds.js";
import { bestOnPlane, levelAt } from "../adm/queries/aspiration.js";
import { isMisordered, randomRanks, rankWithErrors } from "../adm/queries/judgement.js";
import { type Random, randomFor } from "../adm/random.js";
import { type Query, type QueryAnswer, QueryRequest } from "../api/queries.js";
import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { type RawBody, readQueryBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { counted, quoted } from "../text/words.js";
import { scaleOf } from "./error-scale.js";
import { personOf } from "./person.js";
import { flatten, minimised, scoreOf, scoresOf, unflatten, warningsAbout } from "./rows.js";
import type { QueryRecord } from "./state.js";

export type QueryContent = Pick<QueryRecord, "kind" | "points">;

type QueryInput = QueryContent & Pick<QueryRecord, "number" | "iteration"> & { settings: Settings };

const CORNERS = ["best", "worst"] as const;

/** A query's body, whose rows have these objectives, and the warnings from reading it. */
export function readQuery(raw: RawBody, objectives: string[]): QueryContent & { warnings: Notice[] } {
  const { content, warnings } = readQueryBody(raw, objectives);
  return { ...queryContent(readAs(QueryRequest, content, objectives), objectives.length), warnings };
}

/** Refuses a request whose fields do not fit its kind. */
export function queryContent(request: QueryRequest, k: number): QueryContent {
  const { kind, points = [] } = request;
  const takes = kind === "aspiration" ? 'the corners "best" and "worst"' : 'two or more "points"';
  const refuse = (field: string, complaint: string): Error =>
    invalid(`/${field}`, `${field} ${complaint}. A query of the kind ${quoted(kind)} takes ${takes}.`);
  const stray = (kind === "aspiration" ? (["points"] as const) : CORNERS).find((field) => request[field]);
  if (stray) throw refuse(stray, "does not belong here");
  if (kind !== "aspiration") {
    if (points.length < 2) throw refuse("points", `has ${counted(points.length, "row")}`);
    return { kind, points: flatten(points, k) };
  }
  const corners = CORNERS.map((field) => {
    const corner = request[field];
    if (!corner) throw refuse(field, "is missing");
    if (corner.length !== k) throw refuse(field, `has ${counted(corner.length, "value")}, with ${k} objectives`);
    return corner;
  });
  return { kind, points: flatten(corners, k) };
}

/** The answer follows from the settings, the iteration, the query's number and its points, and from nothing else. */
export function answerQuery(input: QueryInput): Pick<QueryRecord, "answer" | "isWrong"> {
  const { settings, kind, iteration } = input;
  const decisionMaker = personOf(settings);
  const rows = minimised(decisionMaker, input.points);
  const warnings = warningsAbout(decisionMaker, settings, rows);
  const random = randomFor(settings.seed, "query", input.number);
  if (kind === "aspiration") {
    return { answer: { aspiration: aspire(decisionMaker, input, rows, random), warnings }, isWrong: false };
  }
  const { truth } = decisionMaker;
  const perceived = decisionMaker.perceived(iteration);
  const trueScores = scoresOf(truth, rows, "points");
  const ranks = modelOf(settings.decisionMaker).isPlacebo
    ? randomRanks(rows.length, random)
    : rankWithErrors(
        perceived === truth ? trueScores : scoresOf(perceived, rows, "points"),
        scaleOf(settings, perceived),
        { logScale: settings.errorScale?.logarithm, indifference: settings.decisionMaker.imperfections?.indifference },
        random,
      );
  const preferred = ranks.flatMap((rank, index) => (rank === 1 ? [index] : []));
  const trueRanks = truth.ranks(trueScores);
  return kind === "ranking"
    ? { answer: { preferred, ranks, warnings }, isWrong: isMisordered(ranks, trueRanks) }
    : { answer: { preferred, warnings }, isWrong: preferred.every((index) => trueRanks[index] > 1) };
}

function aspire(
  decisionMaker: DecisionMaker,
  { settings, iteration }: QueryInput,
  [best, worst]: number[][],
  random: Random,
): number[] {
  const { space } = decisionMaker;
  // Corners that come from a solver may cross by a rounding where the box has closed.
  const crossed = best.findIndex((level, axis) => level - worst[axis] > space.tolerance * space.range[axis]);
  if (crossed >= 0) {
    const { name, sense } = settings.objectives[crossed];
    const [good, bad] = [best, worst].map((corner) => space.flip(corner)[crossed]);
    const which = `Objective ${crossed + 1} (${quoted(name)}) is ${sense}imised`;
    throw invalid(`/best/${crossed}`, `${which}, but best has ${good} and worst has ${bad}. Are the corners swapped?`);
  }
  const box = {
    lo: best.map((level, axis) => Math.min(level, worst[axis])),
    hi: best.map((level, axis) => Math.max(level, worst[axis])),
  };
  const perceived = decisionMaker.perceived(iteration);
  scoreOf(perceived, box.lo, () => ["/best", "best"]);
  return space.flip(
    modelOf(settings.decisionMaker).isPlacebo
      ? best.map((_, axis) => levelAt(box, axis, random()))
      : bestOnPlane(perceived, box),
  );
}

export function answerView({ number, iteration, answer }: QueryRecord): QueryAnswer {
  return { query: number, iteration, ...answer };
}

export function queryView({ number, iteration, kind, points, answer }: QueryRecord, k: number): Query {
  const rows = unflatten(points, k);
  const { warnings: _, ...said } = answer;
  const asked = kind === "aspiration" ? { best: rows[0], worst: rows[1] } : { points: rows };
  return { query: number, iteration, kind, ...asked, ...said };
}
