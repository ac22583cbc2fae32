import { average, sum } from "../lists.js";
import type { MeasureName } from "./closeness.js";
import { MEASURES } from "./closeness.js";
import { regretsOf, targetScore } from "./regret.js";
import { bestSoFar, chosenSoFar, clippedValue, effortSoFar, type Track } from "./track.js";

/** One figure of a finished run. The summary's fields, tests, tables and charts follow from this. */
export interface Indicator {
  label: string;
  /** What it is, for a reader who is new to adm. A verdict puts it after "The indicator is". */
  help: string;
  /** 1 where more is better, −1 where less is, and 0 for what only describes a run. */
  better: 1 | -1 | 0;
  /** How it is printed: in per cent, with one decimal, or with three or four significant digits. */
  style: "percent" | "count" | "rough" | "precise";
  /** What is computed only when it is asked for. */
  needs?: "volume" | "closeness" | "regret";
  /** The ends of its range, which no interval leaves. They default to 0 and to no limit. */
  least?: number;
  most?(scale: { k: number; iterations: number; volume?: number }): number | undefined;
  /** Whether a summary has the field even where no run has the figure. */
  isAlways?: boolean;
  /** Undefined where it does not apply. */
  of(track: Track, horizon: number): number | undefined;
  /** The indicator's column in results.csv: a figure for each iteration of the run. */
  byIteration?(track: Track): (number | undefined)[];
}

export const PHASES = ["learning", "decision"] as const;

function meanIfAny(figures: number[]): number | undefined {
  return figures.length > 0 ? average(figures) : undefined;
}

function runningMeans(figures: number[]): number[] {
  let total = 0;
  return figures.map((figure, index) => {
    total += figure;
    return total / (index + 1);
  });
}

/** The share of the regret's targets that each iteration has reached; none where the front is unknown. */
function targetShares({ steps, regretScale }: Track, last: number): number[] {
  const scores = steps.map(({ score }) => score);
  return regretScale ? regretsOf(scores, regretScale, last).map((regret) => targetScore([regret])) : [];
}

/** The means of the measures of closeness, over a run or over one of its phases. */
function closeness(phase?: (typeof PHASES)[number]): Record<MeasureName, Indicator> {
  const meanOf = (name: MeasureName): Indicator => {
    const measure = MEASURES[name];
    return {
      label: phase ? `${measure.label}, ${phase} phase` : measure.label,
      help: measure.help,
      better: measure.better,
      style: "precise",
      needs: "closeness",
      most: ({ k }) => ("most" in measure ? measure.most(k) : undefined),
      of({ steps }, horizon) {
        const inPhase = steps.slice(0, horizon).filter((step) => !phase || step.phase === phase);
        return meanIfAny(inPhase.map((step) => step.closeness?.[name]).filter((figure) => figure !== undefined));
      },
      byIteration: ({ steps }) => steps.map((step) => step.closeness?.[name]),
    };
  };
  const names = Object.keys(MEASURES) as MeasureName[];
  return Object.fromEntries(names.map((name) => [name, meanOf(name)])) as Record<MeasureName, Indicator>;
}

export const CLOSENESS = closeness();

/** `comparisons` and the columns of results.csv are in this order. */
export const INDICATORS = {
  accuracy: {
    label: "Accuracy",
    help: "The value of the best solution shown, as a share of the best possible.",
    better: 1,
    style: "percent",
    most: () => 1,
    isAlways: true,
    of: (track, horizon) => bestSoFar(track, horizon).at(-1),
  },
  iterationsToTarget: {
    label: "Iterations to the target",
    help: "The first iteration that reaches the target, in the runs that ever do.",
    better: -1,
    style: "count",
    least: 1,
    most: ({ iterations }) => iterations,
    isAlways: true,
    of: ({ reachedAt }) => reachedAt,
  },
  volume: {
    label: "Volume",
    help: "The size of the region that may still hold better solutions, so lower is better.",
    better: -1,
    style: "rough",
    needs: "volume",
    most: ({ volume }) => volume,
    isAlways: true,
    of: ({ steps, wholeVolume }, horizon) => (steps.length > 0 ? steps.slice(0, horizon).at(-1)?.volume : wholeVolume),
  },
  poolSize: {
    label: "Pool size",
    help: "The number of solutions that no other dominates.",
    better: 0,
    style: "count",
    isAlways: true,
    of: ({ steps }, horizon) => steps.slice(0, horizon).at(-1)?.poolSize ?? 0,
  },
  evaluations: {
    label: "Evaluations",
    help: "The number of function evaluations that a run reported, so lower is better.",
    better: -1,
    style: "precise",
    of({ steps }, horizon) {
      const costs = steps.slice(0, horizon).flatMap(({ evaluations }) => evaluations ?? []);
      return costs.length > 0 ? sum(costs) : undefined;
    },
  },
  anytimeAccuracy: {
    label: "Anytime accuracy",
    help: "The value of the best solution so far, as a share of the best possible, averaged over the iterations.",
    better: 1,
    style: "percent",
    most: () => 1,
    of: (track, horizon) => meanIfAny(bestSoFar(track, horizon)),
    byIteration: (track) => runningMeans(bestSoFar(track)),
  },
  finalAccuracy: {
    label: "Final accuracy",
    help: "The value of the last iteration's best solution, as a share of the best possible.",
    better: 1,
    style: "percent",
    most: () => 1,
    of: ({ steps }, horizon) => clippedValue(steps.slice(0, horizon).at(-1)),
    byIteration: ({ steps }) => steps.map(clippedValue),
  },
  pointsSeen: {
    label: "Points seen",
    help: "The number of solutions and points in queries that the person looked at, so lower is better.",
    better: -1,
    style: "count",
    of: (track, horizon) => effortSoFar(track, horizon).at(-1)?.pointsSeen,
    byIteration: (track) => effortSoFar(track).map(({ pointsSeen }) => pointsSeen),
  },
  queries: {
    label: "Queries",
    help: "The number of choices, rankings and aspirations that a run asked for, so lower is better.",
    better: -1,
    style: "count",
    of: (track, horizon) => effortSoFar(track, horizon).at(-1)?.queries,
    byIteration: (track) => effortSoFar(track).map(({ queries }) => queries),
  },
  ...CLOSENESS,
  targetScore: {
    label: "Target score",
    help: "The share of 11 ever tighter targets near the optimum that a run had reached, averaged over the iterations.",
    better: 1,
    style: "percent",
    needs: "regret",
    most: () => 1,
    of: (track, horizon) => meanIfAny(targetShares(track, horizon)),
    byIteration: (track) => runningMeans(targetShares(track, track.steps.length)),
  },
  chosenAccuracy: {
    label: "Chosen accuracy",
    help: "The true value of the solution that the person would take at the end, as a share of the best possible.",
    better: 1,
    style: "percent",
    most: () => 1,
    of: (track, horizon) => chosenSoFar(track).slice(0, horizon).at(-1) ?? 0,
    byIteration: chosenSoFar,
  },
  distinctPoints: {
    label: "Distinct points seen",
    help: "The points seen, where one that is asked about and also sent, or asked about again, counts once.",
    better: 0,
    style: "count",
    of: (track, horizon) => effortSoFar(track, horizon).at(-1)?.distinctPoints,
  },
} satisfies Record<string, Indicator>;

/** An indicator, or the path in a method's summary to one that is taken over a single phase. */
export type FigureName = keyof typeof INDICATORS | `phases.${(typeof PHASES)[number]}.${keyof typeof CLOSENESS}`;

export const FIGURES = {
  ...INDICATORS,
  ...Object.fromEntries(
    PHASES.flatMap((phase) =>
      Object.entries(closeness(phase)).map(([name, entry]) => [`phases.${phase}.${name}`, entry]),
    ),
  ),
} as Record<string, Indicator> as Record<FigureName, Indicator>;

/** For a name from a summary, whose schema types it as any text. */
export function indicatorOf(name: string): Indicator {
  return FIGURES[name as FigureName];
}

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

/** A run's figures; one that does not apply is undefined. */
export type IndicatorValues = Partial<Record<FigureName, number>>;

export function indicatorValuesOf(track: Track, horizon: number): IndicatorValues {
  const figures: IndicatorValues = {};
  for (const name of FIGURE_NAMES) figures[name] = FIGURES[name].of(track, horizon);
  return figures;
}
