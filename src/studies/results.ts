import { DecisionMaker } from "../adm/decision-maker.js";
import { Space } from "../adm/space.js";
import type { Valuation } from "../adm/values/valuation.js";
import { inUserUnits, type RegionShare } from "../adm/volume/volume.js";
import type { Iteration, Status } from "../api/sessions.js";
import type { Study } from "../api/studies.js";
import { type Given, inForce, type SummaryOptions } from "../api/summary.js";
import { type FigureName, type Figures, figuresOf } from "../indicators/table.js";
import type { Track, TrackStep } from "../indicators/track.js";
import { highest } from "../run/rows.js";
import { reaches } from "../run/state.js";
import { findSession } from "../sessions/views.js";
import { computeShares, volumeFields } from "../sessions/volumes.js";
import type { Closeness } from "../store/closeness.js";
import type { StoredStep } from "../store/iterations.js";
import type { Tables } from "../store/store.js";
import type { StoredRun, StoredStudy } from "../store/studies.js";
import { closenessIn } from "./closeness.js";
import { fixedSolutionScore } from "./fixed-solution.js";
import { hasFront } from "./front.js";
import { givenIn } from "./given.js";
import { settingsOf } from "./instances.js";
import { findStudy, studyView } from "./views.js";

export interface Step extends TrackStep, Partial<Pick<Iteration, "value" | "volumeError" | "relativeVolume">> {
  /** Whether its preference came from a truncated search. */
  truncated: boolean;
  isVolumeEstimated: boolean;
  isClosenessEstimated: boolean;
}

export interface Run extends Track {
  id: string;
  method: string;
  instance: number;
  status: Status;
  failure?: string;
  steps: Step[];
  /** The codes of the warnings that it was given. */
  warnings: Set<string>;
  /** Its calls to the rankings route. */
  rankings: number;
  /** Only a finished run has any. */
  indicators: Figures;
}

/** Everything that is reported about a study, from one state of the database. */
export interface Results {
  /** Its warnings are those about its front. */
  study: Study;
  given?: Given;
  runs: Run[];
  /** How many instances it was made with. */
  firstCount: number;
  restarts: { method: string; count: number }[];
  /** The mean relative value of the best single solution that was tried on all instances. */
  fixedSolutionScore?: number;
}

/** What is slow to compute is left out unless it is asked for, and so are the indicators that need it. */
export interface ResultOptions {
  volumes: "none" | "horizon" | "all";
  closeness: boolean;
  given?: SummaryOptions;
}

type RunWithSteps = StoredRun & { steps: StoredStep[] };

export function loadResults(tables: Tables, name: string, options: ResultOptions): Results {
  const stored = findStudy(tables, name);
  const study = studyView(tables, stored, tables.studies.warnings(stored.key));
  const { definition } = study;
  const given = givenIn(study, options.given ?? {});
  const { horizon, targetValue } = inForce({ definition, given });
  const isChosen = ({ method }: { method: string }): boolean => given?.methods?.includes(method) ?? true;
  const space = new Space(definition);
  const wholeVolume = options.volumes === "none" ? undefined : inUserUnits(space, 1);
  const instances = tables.studies.instances(stored.key);
  const truths = instances.map((instance) => new DecisionMaker(settingsOf(definition, instance)).truth);
  const runs = tables.studies
    .runs(stored.key)
    .filter(isChosen)
    .map((run) => ({ ...run, steps: tables.iterations.steps(run.key, space.k) }));
  const optima =
    study.optimumSource === "best-found" ? bestFound(runs) : instances.map(({ optimumScore }) => optimumScore);
  const closenessOf = closenessReader(tables, stored);

  const runOf = (run: RunWithSteps): Run => {
    const { id, method, instance, status, rankings } = run;
    const last = status === "finished" ? Math.min(horizon, run.steps.length) : 0;
    const shares =
      options.volumes === "none"
        ? []
        : sharesOf(tables, run, (iteration) => options.volumes === "all" || iteration === last);
    const closeness = closenessOf(run, options.closeness ? last : 0);
    const steps = run.steps.map((step, index) =>
      stepOf(step, truths[instance - 1], optima[instance - 1], shares[index], closeness[index]),
    );
    const reachedAt = steps.findIndex(({ relativeValue }) => reaches(relativeValue, targetValue)) + 1 || undefined;
    const track = { steps, effort: tables.queries.effort(run.key), reachedAt, wholeVolume };
    const warnings = new Set(run.steps.flatMap((step) => step.warnings?.split(",") ?? []));
    const indicators = status === "finished" ? figuresOf(track, horizon) : {};
    return {
      id,
      method,
      instance,
      status,
      failure: run.failure ?? undefined,
      ...track,
      warnings,
      rankings,
      indicators,
    };
  };
  return {
    study,
    given,
    runs: runs.map(runOf),
    firstCount: stored.firstCount,
    restarts: tables.studies.restarts(stored.key).filter(isChosen),
    fixedSolutionScore: fixedSolutionScore(tables, stored, {
      instances,
      truths,
      optima,
      methods: study.progress.filter(isChosen),
    }),
  };
}

/** Each instance's highest score. Runs that are left out of the figures count only where no other has a solution. */
function bestFound(runs: RunWithSteps[]): (number | undefined)[] {
  const [finished, others]: (number | undefined)[][] = [[], []];
  for (const { instance, status, steps } of runs) {
    const optima = status === "finished" ? finished : others;
    optima[instance - 1] = highest(
      [optima[instance - 1], ...steps.map(({ score }) => score)].filter((score) => typeof score === "number"),
    );
  }
  return Array.from(
    { length: Math.max(finished.length, others.length) },
    (_, index) => finished[index] ?? others[index],
  );
}

function stepOf(
  { score, poolSize, evaluations, truncated, rows, phase }: StoredStep,
  truth: Valuation,
  optimum: number | undefined,
  share: RegionShare | undefined,
  closeness: Closeness | undefined,
): Step {
  return {
    value: score === null ? undefined : truth.value(score),
    relativeValue: score === null ? undefined : truth.relative(score, optimum),
    poolSize,
    evaluations: evaluations ?? undefined,
    rows,
    phase: phase ?? undefined,
    phi: closeness?.phi,
    rIgd: closeness?.rIgd,
    rHv: closeness?.rHv,
    truncated: truncated === 1,
    isVolumeEstimated: share?.error !== undefined,
    isClosenessEstimated: closeness?.isEstimate ?? false,
    ...(share && volumeFields(truth.space, share)),
  };
}

/** The stored shares, and those that are needed but arrived since volumes were last computed. */
function sharesOf(
  tables: Tables,
  run: RunWithSteps,
  isNeeded: (iteration: number) => boolean,
): (RegionShare | undefined)[] {
  const shares = run.steps.map(({ share, error }) =>
    share === null ? undefined : { share, error: error ?? undefined },
  );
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
    if (last === 0) return [];
    const stored = tables.closeness.of(key, isFrontKnown);
    return Array.from({ length: last }, (_, index) => {
      if (!stored.has(index + 1)) compute ??= closenessIn(tables, study);
      return stored.get(index + 1) ?? (compute?.(key, index + 1) as Closeness);
    });
  };
}

/** Each method's runs, with the methods in the order of their names. */
export function byMethod(runs: Run[]): Map<string, Run[]> {
  const groups = new Map<string, Run[]>();
  for (const run of runs) {
    if (!groups.has(run.method)) groups.set(run.method, []);
    groups.get(run.method)?.push(run);
  }
  return groups;
}

/** One method's figure for each instance, from 0. */
export function sampleOf(runs: Run[], figure: FigureName): (number | undefined)[] {
  const sample = new Array<number | undefined>(runs.at(-1)?.instance ?? 0).fill(undefined);
  for (const { instance, indicators } of runs) sample[instance - 1] = indicators[figure];
  return sample;
}
