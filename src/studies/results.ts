import { DecisionMaker } from "../adm/decision-maker.js";
import { modelOf } from "../adm/models/kinds.js";
import { Space } from "../adm/space.js";
import type { RegionShare } from "../adm/volume/volume.js";
import type { Person } from "../analysis/study/fixed-solution.js";
import { fixedSolutionScore } from "../analysis/study/fixed-solution.js";
import { rankedAmong } from "../analysis/study/ranked.js";
import { repeatedPoints } from "../analysis/study/replays.js";
import type { FinishedRun, RecordedRun, Results, RowCheck } from "../analysis/study/results.js";
import { measureRuns } from "../analysis/study/results.js";
import { inForce, type SummaryOptions } from "../api/summary.js";
import type { Closeness } from "../indicators/closeness.js";
import { groupedBy, sum } from "../lists.js";
import { unflatten } from "../run/rows.js";
import type { FigureScope } from "../store/figures.js";
import type { Tables } from "../store/store.js";
import type { StoredRun, StoredStudy } from "../store/studies.js";
import type { FigureNeeds } from "./figures.js";
import { figureRequests, readFigures } from "./figures.js";
import { instanceSettings, namedProblem } from "./instances.js";
import { hasFront } from "./known-front.js";
import { givenOptions } from "./summary-options.js";
import { findStudy, studyView } from "./views.js";

/** What is slow to compute is left out unless it is asked for, and so are the indicators that need it. */
export interface ResultOptions extends FigureNeeds {
  given?: SummaryOptions;
  /** A suite chooses the methods of its studies, and which are ranked. It adds the same people's runs `elsewhere`. */
  ofSuite?: { methods: string[]; ranked: string[]; elsewhere: FinishedRun[] };
  /** Only the runs with this person are read. */
  instance?: number;
}

/** All that a study's summary shows. */
export const FOR_SUMMARY = { volumes: "horizon", closeness: true, regret: true } satisfies ResultOptions;

export function loadResults(tables: Tables, name: string, options: ResultOptions): Results {
  const stored = findStudy(tables, name);
  const study = studyView(tables, stored, tables.studies.warnings(stored.key));
  const { definition } = study;
  const given = givenOptions(study, options.given ?? {});
  const goal = inForce({ definition, given });
  const isChosen = ({ method }: { method: string }): boolean =>
    (options.ofSuite ?? given)?.methods?.includes(method) ?? true;
  const progress = study.progress.filter(isChosen);
  const ranked = options.ofSuite?.ranked ?? rankedAmong(progress);
  const runs = readRuns(tables, stored, options, goal.horizon, isChosen);

  const known = tables.studies
    .instances(stored.key)
    .map(
      (instance): Person => ({ ...instance, truth: new DecisionMaker(instanceSettings(definition, instance)).truth }),
    );
  const rules = { ...goal, ranked, optimumSource: study.optimumSource };
  const { people, ...measured } = measureRuns(runs, known, rules, options.ofSuite?.elsewhere);
  const methods = progress.map(({ method }) => method);
  const isJudgedByValue =
    methods.length > 0 && options.instance === undefined && !modelOf(definition.decisionMaker).ignoresValue;
  return {
    study,
    given,
    ranked,
    ...measured,
    isFrontKnown: hasFront(tables, stored),
    firstCount: stored.firstCount,
    restarts: tables.studies.restarts(stored.key).filter(isChosen),
    fixedSolutionScore: isJudgedByValue ? fixedSolutionScore(people, candidatesIn(tables, stored, methods)) : undefined,
  };
}

function readRuns(
  tables: Tables,
  study: StoredStudy,
  needs: ResultOptions,
  horizon: number,
  isChosen: (run: StoredRun) => boolean,
): RecordedRun[] {
  const requests = new Map(
    figureRequests(tables, study, needs, horizon).map((request) => [request.scope.kind, request]),
  );
  const runs = tables.studies
    .runs(study.key)
    .filter((run) => isChosen(run) && run.instance === (needs.instance ?? run.instance));
  const read = <Figure>(kind: FigureScope["kind"]): Map<number, Figure[]> => {
    const request = requests.get(kind);
    if (!request || needs.instance === undefined) return readFigures(tables, request);
    const ofRun = ({ key }: StoredRun) =>
      readFigures<Figure>(tables, { ...request, scope: { ...request.scope, session: key } });
    return new Map(runs.flatMap((run) => [...ofRun(run)]));
  };
  const shares = read<RegionShare>("volume");
  const closeness = read<Closeness>("closeness");
  const medians = read<number>("median");
  const checks = read<RowCheck>("check");
  const chosen = read<number | null>("chosen");
  const k = study.shared.ideal.length;
  return runs.map((run) => ({
    ...run,
    steps: tables.iterations.steps(run.key, k),
    ...effortOf(tables, run.key, k),
    shares: requests.has("volume") ? (shares.get(run.key) ?? []) : undefined,
    closeness: closeness.get(run.key) ?? [],
    checks: checks.get(run.key) ?? [],
    chosen: chosen.get(run.key),
    // A run without iterations has the worst regret on any scale.
    median: requests.has("median") ? (medians.get(run.key)?.[0] ?? 0) : undefined,
  }));
}

function effortOf(tables: Tables, session: number, k: number): Pick<RecordedRun, "effort" | "repeats"> {
  const effort = tables.queries.effort(session);
  if (effort.length === 0) return { effort };
  const queries = Array.from({ length: sum(effort.map(({ queries }) => queries)) }, (_, index) =>
    tables.queries.one(session, index + 1),
  );
  const byIteration = groupedBy(queries, (query) => query?.iteration);
  const completed = tables.iterations.steps(session, k).length;
  // The last queries may belong to an iteration that was never sent.
  const shown = Array.from({ length: completed + 1 }, (_, index) => ({
    asked: (byIteration.get(index + 1) ?? []).flatMap((query) => (query ? unflatten(query.points, k) : [])),
    sent: index < completed ? unflatten(tables.iterations.exchange(session, index + 1).solutions, k) : [],
  }));
  return { effort, repeats: repeatedPoints(shown) };
}

/** Gives minimised points among which a person's optimum lies, or else the best that the methods found. */
function candidatesIn(tables: Tables, study: StoredStudy, methods: string[]): (person: Person) => number[][] {
  const space = new Space(study.shared);
  const rows = tables.studies.front(study);
  const front = rows && unflatten(rows, space.k).map((row) => space.flip(row));
  const problem = namedProblem(study.shared);
  return ({ instance, truth, weights }) => {
    if (front) return front;
    if (problem) return [problem.optimum((point) => truth.score(point), weights)];
    const found = methods.flatMap((method) => tables.studies.bestSolution(study.key, method, instance) ?? []);
    return found.map(({ objectives }) => space.flip(objectives));
  };
}
