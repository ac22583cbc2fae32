import { DecisionMaker } from "../adm/decision-maker.js";
import { modelOf } from "../adm/models/kinds.js";
import { Space } from "../adm/space.js";
import type { RegionShare } from "../adm/volume/volume.js";
import { groupedBy } from "../analysis/keys.js";
import type { Person } from "../analysis/study/fixed-solution.js";
import { fixedSolutionScore } from "../analysis/study/fixed-solution.js";
import type { RecordedRun, Results } from "../analysis/study/results.js";
import { bestFoundScore, isFinished, measureRun } from "../analysis/study/results.js";
import { inForce, type SummaryOptions } from "../api/summary.js";
import type { Closeness } from "../indicators/track.js";
import { unflatten } from "../run/rows.js";
import { findSession } from "../sessions/views.js";
import { computeShares } from "../sessions/volumes.js";
import type { StoredStep } from "../store/iterations.js";
import type { Tables } from "../store/store.js";
import type { StoredRun, StoredStudy } from "../store/studies.js";
import { closenessIn } from "./closeness.js";
import { hasFront } from "./front.js";
import { givenIn } from "./given.js";
import { problemOf, settingsOf } from "./instances.js";
import { findStudy, studyView } from "./views.js";

/** What is slow to compute is left out unless it is asked for, and so are the indicators that need it. */
export interface ResultOptions {
  volumes: "none" | "horizon" | "all";
  closeness: boolean;
  given?: SummaryOptions;
}

export function loadResults(tables: Tables, name: string, options: ResultOptions): Results {
  const stored = findStudy(tables, name);
  const study = studyView(tables, stored, tables.studies.warnings(stored.key));
  const { definition } = study;
  const given = givenIn(study, options.given ?? {});
  const goal = inForce({ definition, given });
  const isChosen = ({ method }: { method: string }): boolean => given?.methods?.includes(method) ?? true;
  const closenessOf = closenessReader(tables, stored);
  const runs = tables.studies
    .runs(stored.key)
    .filter(isChosen)
    .map((run): RecordedRun => {
      const steps = tables.iterations.steps(run.key, definition.ideal.length);
      const last = isFinished(run) ? Math.min(goal.horizon, steps.length) : 0;
      const isNeeded = (iteration: number): boolean => options.volumes === "all" || iteration === last;
      return {
        ...run,
        steps,
        effort: tables.queries.effort(run.key),
        shares: options.volumes === "none" ? undefined : sharesOf(tables, run, steps, isNeeded),
        closeness: options.closeness ? closenessOf(run, last) : [],
      };
    });
  const byInstance = groupedBy(runs, ({ instance }) => instance);
  const people = tables.studies.instances(stored.key).map((instance) => ({
    ...instance,
    truth: new DecisionMaker(settingsOf(definition, instance)).truth,
    ...(study.optimumSource === "best-found" && {
      optimumScore: bestFoundScore(byInstance.get(instance.instance) ?? []),
    }),
  }));
  const methods = study.progress.filter(isChosen).map(({ method }) => method);
  const isJudgedByValue = methods.length > 0 && !modelOf(definition.decisionMaker).ignoresValue;
  return {
    study,
    given,
    runs: runs.map((run) => measureRun(run, people[run.instance - 1], goal)),
    firstCount: stored.firstCount,
    restarts: tables.studies.restarts(stored.key).filter(isChosen),
    fixedSolutionScore: isJudgedByValue ? fixedSolutionScore(people, candidatesIn(tables, stored, methods)) : undefined,
  };
}

/** Gives minimised points among which a person's optimum lies, or else the best that the methods found. */
function candidatesIn(tables: Tables, study: StoredStudy, methods: string[]): (person: Person) => number[][] {
  const space = new Space(study.shared);
  const rows = tables.studies.front(study);
  const front = rows && unflatten(rows, space.k).map((row) => space.flip(row));
  const problem = problemOf(study.shared);
  return ({ instance, truth, weights }) => {
    if (front) return front;
    if (problem) return [problem.optimum((point) => truth.score(point), weights)];
    const found = methods.flatMap((method) => tables.studies.bestSolution(study.key, method, instance) ?? []);
    return found.map(({ objectives }) => space.flip(objectives));
  };
}

/** The stored shares, and those that are needed but arrived since volumes were last computed. */
function sharesOf(
  tables: Tables,
  run: StoredRun,
  steps: StoredStep[],
  isNeeded: (iteration: number) => boolean,
): (RegionShare | undefined)[] {
  const shares = steps.map(({ share, error }) => (share === null ? undefined : { share, error: error ?? undefined }));
  const missing = shares.flatMap((share, index) => (!share && isNeeded(index + 1) ? [index + 1] : []));
  if (missing.length === 0) return shares;
  for (const [iteration, { share, error }] of computeShares(tables, findSession(tables, run.id), missing)) {
    shares[iteration - 1] = { share, error };
  }
  return shares;
}

/** Likewise for the closeness of a run's first iterations. */
function closenessReader(tables: Tables, study: StoredStudy): (run: StoredRun, last: number) => Closeness[] {
  const isFrontKnown = hasFront(tables, study);
  let compute: ReturnType<typeof closenessIn> | undefined;
  return ({ key }, last) => {
    const stored = tables.closeness.of(key, isFrontKnown);
    return Array.from({ length: last }, (_, index) => {
      if (!stored.has(index + 1)) compute ??= closenessIn(tables, study);
      return stored.get(index + 1) ?? (compute?.(key, index + 1) as Closeness);
    });
  };
}
