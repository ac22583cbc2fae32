import { sum } from "../adm/values/formula.js";
import { bestSoFar, clippedValue, effortSoFar, type Track } from "./track.js";

/** One figure of a finished run. The summary's fields, tests, tables and charts follow from this. */
export interface Indicator {
  label: string;
  help: string;
  /** 1 where more is better, −1 where less is, and 0 for what only describes a run. */
  better: 1 | -1 | 0;
  /** How it is printed: in per cent, with one decimal, or with three or four significant digits. */
  style: "percent" | "count" | "rough" | "precise";
  /** What is computed only when it is asked for. */
  needs?: "volume" | "closeness";
  /** Whether a summary has the field even where no run has the figure. */
  isAlways?: boolean;
  /** Undefined where it does not apply. */
  of(track: Track, horizon: number): number | undefined;
}

export const PHASES = ["learning", "decision"] as const;

function meanOf(figures: number[]): number | undefined {
  return figures.length > 0 ? sum(figures) / figures.length : undefined;
}

/** The indicators of how close the rows came to what was asked for. They need no value function. */
function closeness(phase?: (typeof PHASES)[number]): Record<"phi" | "rIgd" | "rHv", Indicator> {
  const entry = (field: "phi" | "rIgd" | "rHv", label: string, better: 1 | -1, help: string): Indicator => ({
    label: phase ? `${label}, ${phase} phase` : label,
    help,
    better,
    style: "precise",
    needs: "closeness",
    of({ steps }, horizon) {
      const figures: number[] = [];
      for (const step of steps.slice(0, horizon)) {
        const figure = step.closeness?.[field];
        if (figure !== undefined && (!phase || step.phase === phase)) figures.push(figure);
      }
      return meanOf(figures);
    },
  });
  return {
    phi: entry("phi", "PHI", 1, "The mean of PHI: how much of what the aspiration dominates the rows dominate too."),
    rIgd: entry("rIgd", "R-IGD", -1, "The mean of the R-metric's distance, where the front is known."),
    rHv: entry("rHv", "R-HV", 1, "The mean of the R-metric's hypervolume, where the front is known."),
  };
}

export const CLOSENESS = closeness();

/** New ones go last, since `comparisons` is in this order. */
export const INDICATORS = {
  accuracy: {
    label: "Accuracy",
    help: "The highest relative value.",
    better: 1,
    style: "percent",
    isAlways: true,
    of: (track, horizon) => bestSoFar(track, horizon).at(-1),
  },
  iterationsToTarget: {
    label: "Iterations to the target",
    help: "The first iteration that reaches the target, over the runs that do, even after the horizon.",
    better: -1,
    style: "count",
    isAlways: true,
    of: ({ reachedAt }) => reachedAt,
  },
  volume: {
    label: "Volume",
    help: "Of the potential region.",
    better: -1,
    style: "rough",
    needs: "volume",
    isAlways: true,
    of: ({ steps, wholeVolume }, horizon) => (steps.length > 0 ? steps.slice(0, horizon).at(-1)?.volume : wholeVolume),
  },
  poolSize: {
    label: "Pool size",
    help: "The solutions that still stand.",
    better: 0,
    style: "count",
    isAlways: true,
    of: ({ steps }, horizon) => steps.slice(0, horizon).at(-1)?.poolSize ?? 0,
  },
  evaluations: {
    label: "Evaluations",
    help: "Their sum, where they were sent.",
    better: -1,
    style: "precise",
    of({ steps }, horizon) {
      const costs = steps.slice(0, horizon).flatMap(({ evaluations }) => evaluations ?? []);
      return costs.length > 0 ? sum(costs) : undefined;
    },
  },
  anytimeAccuracy: {
    label: "Anytime accuracy",
    help: "The mean, over the iterations, of the highest relative value so far.",
    better: 1,
    style: "percent",
    of: (track, horizon) => meanOf(bestSoFar(track, horizon)),
  },
  finalAccuracy: {
    label: "Final accuracy",
    help: "The relative value of the last iteration's best row.",
    better: 1,
    style: "percent",
    of: ({ steps }, horizon) => clippedValue(steps.slice(0, horizon).at(-1)),
  },
  pointsSeen: {
    label: "Points seen",
    help: "The rows sent and the points in queries: the person's effort.",
    better: -1,
    style: "count",
    of: (track, horizon) => effortSoFar(track, horizon).at(-1)?.pointsSeen,
  },
  queries: {
    label: "Queries",
    help: "The choices, rankings and aspirations that were asked for.",
    better: -1,
    style: "count",
    of: (track, horizon) => effortSoFar(track, horizon).at(-1)?.queries,
  },
  ...CLOSENESS,
} satisfies Record<string, Indicator>;

export type IndicatorName = keyof typeof INDICATORS;

/** An indicator, or the path in a method's summary to one that is taken over a single phase. */
export type FigureName = IndicatorName | `phases.${(typeof PHASES)[number]}.${keyof typeof CLOSENESS}`;

export const FIGURES = {
  ...INDICATORS,
  ...Object.fromEntries(
    PHASES.flatMap((phase) =>
      Object.entries(closeness(phase)).map(([name, entry]) => [`phases.${phase}.${name}`, entry]),
    ),
  ),
} as Record<string, Indicator> as Record<FigureName, Indicator>;

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

/** A run's figures; one that does not apply is undefined. */
export type Figures = Partial<Record<FigureName, number>>;

export function figuresOf(track: Track, horizon: number): Figures {
  const figures: Figures = {};
  for (const name of FIGURE_NAMES) figures[name] = FIGURES[name].of(track, horizon);
  return figures;
}
