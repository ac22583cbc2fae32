import { closenessOn, rowCheckOn } from "../analysis/study/exchanges.js";
import { chosenScores } from "../analysis/study/replays.js";
import { computeShares } from "../history/volumes.js";
import { CLOSENESS_REVISION } from "../indicators/closeness.js";
import { medianScore } from "../indicators/regret.js";
import { groupedBy } from "../lists.js";
import { personOf } from "../run/person.js";
import type { FigureScope, StoredFigure } from "../store/figures.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { namedProblem } from "./instances.js";
import { frontOf, hasFront, sampleOfFront } from "./known-front.js";

/** A thread returns what it has after this many ms or figures, so that other requests get a turn and a stop loses little. */
const SLICE = { milliseconds: 250, figures: 2000 };

/** Which of the slow figures a reader needs. The rows of a finished run are always checked. */
export interface FigureNeeds {
  volumes: "none" | "horizon" | "all";
  closeness: boolean;
  regret: boolean;
}

/** A scope, with the study that its figures depend on. Volumes depend on none. */
export interface FigureRequest {
  scope: FigureScope;
  study?: StoredStudy;
}

export function figureRequests(
  tables: Tables,
  study: StoredStudy,
  needs: FigureNeeds,
  horizon: number,
): FigureRequest[] {
  const variant = hasFront(tables, study) ? "front" : "none";
  const scopes: (FigureScope | false)[] = [
    { kind: "check", variant, runs: "own" },
    needs.volumes === "all" && { kind: "volume", runs: "all" },
    needs.volumes === "horizon" && { kind: "volume", runs: "last", last: horizon },
    // Regret is scaled by the person's median score over the front, which is kept with a run's first iteration.
    needs.regret && variant === "front" && { kind: "median", runs: "all", last: 1 },
    study.shared.decisionMaker.imperfections !== undefined && { kind: "chosen", runs: "all" },
    needs.closeness && {
      kind: "closeness",
      variant: `${variant} ${CLOSENESS_REVISION}`,
      runs: "finished",
      last: horizon,
    },
  ];
  return scopes.flatMap((scope) => (scope ? { scope: { ...scope, study: study.key }, study } : []));
}

/** The one place where slow figures are computed. `iterations` are in the order in which the table lists them. */
function* compute(
  tables: Tables,
  { scope, study }: FigureRequest,
  iterations: Omit<StoredFigure, "json">[],
): Iterable<StoredFigure> {
  if (scope.kind === "volume") {
    for (const [key, missing] of groupedBy(iterations, ({ session }) => session)) {
      const numbers = missing.map(({ iteration }) => iteration);
      const session = { key, settings: tables.sessions.settingsOf(key) };
      for (const [iteration, { share, error }] of computeShares(tables, session, numbers))
        yield { session: key, iteration, json: JSON.stringify({ share, error }) };
    }
  } else if (scope.kind === "chosen") {
    for (const [session, missing] of groupedBy(iterations, ({ session }) => session)) {
      const changes = tables.iterations.changes(session, missing[missing.length - 1].iteration);
      const scores = chosenScores(personOf(tables.sessions.settingsOf(session)), changes);
      for (const { iteration } of missing) yield { session, iteration, json: JSON.stringify(scores[iteration - 1]) };
    }
  } else if (study && iterations.length > 0) {
    const figureOf = measurerOf(tables, scope.kind, study);
    for (const { session, iteration } of iterations)
      yield { session, iteration, json: JSON.stringify(figureOf(session, iteration)) };
  }
}

/** For the kinds of figure that need only one iteration. */
function measurerOf(
  tables: Tables,
  kind: FigureScope["kind"],
  study: StoredStudy,
): (session: number, iteration: number) => unknown {
  const front = frontOf(tables, study);
  if (kind === "median") {
    const sample = sampleOfFront(front ?? []);
    return (session) => medianScore(personOf(tables.sessions.settingsOf(session)).truth, sample);
  }
  const known = { settings: study.shared, problem: namedProblem(study.shared), front };
  const figureOf = kind === "closeness" ? closenessOn(known) : rowCheckOn(known);
  return (session, iteration) => figureOf(tables.iterations.exchange(session, iteration), iteration);
}

/** By session, and by iteration from 0. Those that are not kept, as on a full disk, are computed on the spot. */
export function readFigures<Figure>(tables: Tables, request: FigureRequest | undefined): Map<number, Figure[]> {
  const figures = new Map<number, Figure[]>();
  if (!request) return figures;
  const kept = tables.figures.all(request.scope);
  const unknown = kept.filter(({ json }) => json === null);
  for (const { session, iteration, json } of [...kept, ...compute(tables, request, unknown)]) {
    const ofSession = figures.get(session) ?? [];
    if (json !== null) ofSession[iteration - 1] = JSON.parse(json);
    figures.set(session, ofSession);
  }
  return figures;
}

export interface Slice {
  figures: StoredFigure[];
  /** Whether none of this shard's is left. */
  isDone: boolean;
}

/** The sessions are divided among `shards` threads. */
export interface Shard {
  shard: number;
  shards: number;
}

/** As many of the figures as one turn on a thread allows. */
export function sliceOf(missing: Iterable<StoredFigure>): Slice {
  const figures: StoredFigure[] = [];
  const started = performance.now();
  let deadline: number | undefined;
  for (const figure of missing) {
    // The first figure pays for loading a session or a front, which must stay a small part of the whole.
    deadline ??= started + Math.max(SLICE.milliseconds, 4 * (performance.now() - started));
    if (figures.push(figure) >= SLICE.figures || performance.now() > deadline) return { figures, isDone: false };
  }
  return { figures, isDone: true };
}

export const figureTasks = {
  /** Computes some of the figures that are missing. */
  computeMissing({ shard, shards, ...request }: FigureRequest & Shard, tables: Tables): Slice {
    return sliceOf(compute(tables, request, tables.figures.missing(request.scope, shard, shards)));
  },
};
