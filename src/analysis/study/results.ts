import type { Phase } from "../../adm/models/model.js";
import type { Valuation } from "../../adm/values/valuation.js";
import { inUserUnits, type RegionShare } from "../../adm/volume/volume.js";
import type { Status } from "../../api/sessions.js";
import type { OptimumSource, Study } from "../../api/studies.js";
import type { Findings, Given } from "../../api/summary.js";
import type { Closeness } from "../../indicators/closeness.js";
import { type FigureName, type IndicatorValues, indicatorValuesOf } from "../../indicators/table.js";
import type { Track, TrackStep } from "../../indicators/track.js";
import { groupedBy, highest } from "../../lists.js";
import { reaches } from "../../run/state.js";

export interface RunFacts {
  id: string;
  method: string;
  instance: number;
  status: Status;
  failure: string | null;
  /** How often the run called the rankings route. */
  rankings: number;
  /** Whether a built-in method played it. */
  isBaseline: boolean;
}

interface RecordedStep {
  /** Of the iteration's best row. */
  score: number | null;
  poolSize: number;
  evaluations: number | null;
  truncated: number;
  rows: number;
  phase?: Phase | null;
  /** Codes, with commas between. */
  warnings: string | null;
}

/** Whether one iteration's rows can be attained. With no front, the only evidence is their gap from the aspiration. */
export interface RowCheck {
  isBeyondFront?: boolean;
  gap?: number;
}

/** A run as it was played. The slow figures are by iteration, and only where they were asked for. */
export interface RecordedRun extends RunFacts, Pick<Track, "effort" | "repeats"> {
  steps: RecordedStep[];
  shares?: (RegionShare | undefined)[];
  closeness: Closeness[];
  checks: RowCheck[];
  /** Where the person has imperfections: see `chosenScores`. */
  chosen?: (number | null)[];
  /** The person's median score over the front, where regret is needed. */
  median?: number;
}

export interface MeasuredStep extends TrackStep {
  value?: number;
  volumeError?: number;
  relativeVolume?: number;
  /** Whether its preference came from a truncated search. */
  truncated: boolean;
  isVolumeEstimated: boolean;
  check?: RowCheck;
}

export interface MeasuredRun extends RunFacts, Track {
  steps: MeasuredStep[];
  /** The codes of the warnings that it was given. */
  warnings: Set<string>;
  /** Only a finished run has any. */
  indicators: IndicatorValues;
}

/** Everything that is reported about a study. */
export interface Results {
  /** The study's warnings are those about its front. */
  study: Study;
  given?: Given;
  /** By method, then by instance. */
  runs: MeasuredRun[];
  /** The methods that are ranked together; see `rankedAmong`. */
  ranked: string[];
  /** The runs as the orders and tests see them. They differ only where a method set apart holds a best-found optimum. */
  comparedRuns: MeasuredRun[];
  /** The value of each instance's optimum in `comparedRuns`, from 0, where that depends on the runs. */
  bestFound?: (number | undefined)[];
  /** For each instance, from 0: the best value on an approximate front, as a share of the optimum. */
  frontShares?: number[];
  isFrontKnown: boolean;
  /** How many instances it was made with. */
  firstCount: number;
  restarts: { method: string; count: number }[];
  /** The mean relative value of the best single solution that was tried on all instances. */
  fixedSolutionScore?: number;
}

/** A summary without its words. */
export type StudyFigures = Omit<Findings, "notes" | "cautions">;

/** What one instance's runs are scored against. */
export interface ScoringBasis {
  truth: Valuation;
  optimumScore?: number;
}

/** A finished run, as far as it bears on a person's optimum. */
export type FinishedRun = Pick<RecordedRun, "method" | "instance"> & { steps: Pick<RecordedStep, "score">[] };

/** Measures a study's runs. Where the optimum depends on the runs, `people` come back with the best value found. */
export function measureRuns<Person extends ScoringBasis>(
  runs: RecordedRun[],
  known: Person[],
  rules: { horizon: number; targetValue: number; ranked: string[]; optimumSource: OptimumSource },
  elsewhere: FinishedRun[] = [],
): Pick<Results, "runs" | "comparedRuns" | "bestFound" | "frontShares"> & { people: Person[] } {
  const against = (people: Person[]): MeasuredRun[] =>
    runs.map((run) => measureRun(run, people[run.instance - 1], rules));
  const isApproximate = rules.optimumSource === "approximate-front";
  if (!isApproximate && rules.optimumSource !== "best-found") {
    const measured = against(known);
    return { people: known, runs: measured, comparedRuns: measured };
  }
  const byInstance = groupedBy(runs, ({ instance }) => instance);
  const finishedWith = groupedBy([...runs.filter(isFinished), ...elsewhere], ({ instance }) => instance);
  const withBestOf = (counts: (run: FinishedRun) => boolean): Person[] =>
    known.map((person, index) => {
      const all = byInstance.get(index + 1) ?? [];
      const finished = finishedWith.get(index + 1) ?? [];
      const onFront = isApproximate ? person.optimumScore : undefined;
      // Other runs count only where neither the front nor the counted runs have a solution.
      const optimumScore = bestScore(finished.filter(counts), onFront) ?? bestScore(finished) ?? bestScore(all);
      return { ...person, optimumScore };
    });
  const people = withBestOf(() => true);
  const forRanked = withBestOf(({ method }) => rules.ranked.includes(method));
  const measured = against(people);
  const isSame = forRanked.every(({ optimumScore }, index) => optimumScore === people[index].optimumScore);
  return {
    people,
    runs: measured,
    comparedRuns: isSame ? measured : against(forRanked),
    bestFound: forRanked.map(({ truth, optimumScore }) =>
      optimumScore === undefined ? undefined : truth.value(optimumScore),
    ),
    frontShares: isApproximate
      ? known.map(({ truth, optimumScore = 0 }, index) => truth.relative(optimumScore, people[index].optimumScore) ?? 1)
      : undefined,
  };
}

function measureRun(
  run: RecordedRun,
  { truth, optimumScore }: ScoringBasis,
  { horizon, targetValue }: { horizon: number; targetValue: number },
): MeasuredRun {
  const { id, method, instance, status, failure, rankings, isBaseline } = run;
  const { effort, repeats, shares, closeness, checks, chosen, median } = run;
  const relative = (score: number | null = null): number | undefined =>
    score === null ? undefined : truth.relative(score, optimumScore);
  const inUnits = (share: number | undefined): number | undefined =>
    share === undefined ? undefined : inUserUnits(truth.space, share);
  const steps = run.steps.map(({ score, poolSize, evaluations, truncated, rows, phase }, index): MeasuredStep => {
    const region = shares?.[index];
    return {
      score: score ?? undefined,
      value: score === null ? undefined : truth.value(score),
      relativeValue: relative(score),
      chosenValue: relative(chosen?.[index]),
      poolSize,
      evaluations: evaluations ?? undefined,
      rows,
      phase: phase ?? undefined,
      closeness: closeness[index],
      check: checks[index],
      truncated: truncated === 1,
      volume: inUnits(region?.share),
      volumeError: inUnits(region?.error),
      relativeVolume: region?.share,
      isVolumeEstimated: region?.error !== undefined,
    };
  });
  const reachedAt = steps.findIndex(({ relativeValue }) => reaches(relativeValue, targetValue)) + 1 || undefined;
  const hasScale = optimumScore !== undefined && median !== undefined;
  const regretScale = hasScale ? { optimum: optimumScore, median } : undefined;
  const track = { steps, effort, repeats, reachedAt, wholeVolume: shares && inUnits(1), regretScale };
  const warnings = new Set(run.steps.flatMap((step) => step.warnings?.split(",") ?? []));
  const indicators = status === "finished" ? indicatorValuesOf(track, horizon) : {};
  return { id, method, instance, status, failure, rankings, isBaseline, warnings, indicators, ...track };
}

/** The highest score among some runs, and `known`. */
function bestScore(runs: FinishedRun[], known?: number): number | undefined {
  return highest([known ?? [], runs.flatMap(({ steps }) => steps.flatMap(({ score }) => score ?? []))].flat());
}

export function isFinished({ status }: { status: Status }): boolean {
  return status === "finished";
}

export function isUnattainable({ steps }: MeasuredRun): boolean {
  return steps.some(({ check }) => check?.isBeyondFront);
}

export function byMethod(runs: MeasuredRun[]): Map<string, MeasuredRun[]> {
  return groupedBy(runs, ({ method }) => method);
}

/** One method's figure for each instance, from 0. */
export function sampleOf(runs: MeasuredRun[], figure: FigureName): (number | undefined)[] {
  const sample = new Array<number | undefined>(runs.at(-1)?.instance ?? 0).fill(undefined);
  for (const { instance, indicators } of runs) sample[instance - 1] = indicators[figure];
  return sample;
}

/** The methods that sent a row better than the front. No lead is named for them. */
export function methodsBeyondFront(runs: MeasuredRun[]): Set<string> {
  return new Set(runs.filter(isUnattainable).map(({ method }) => method));
}

/** The methods of the finished runs that pass `test`, and how many of each one's do; false if none does. */
export function affectedMethods(runs: MeasuredRun[], test: (run: MeasuredRun) => boolean) {
  const counts = [...byMethod(runs.filter(isFinished))]
    .map(([method, finished]) => ({ method, count: finished.filter(test).length, of: finished.length }))
    .filter(({ count }) => count > 0);
  return counts.length > 0 && { methods: counts.map(({ method }) => method), counts };
}
