import type { Random } from "../adm/random.js";
import type { Measured } from "./covered.js";
import { D_PHI_SIDE, dPhi } from "./d-phi.js";
import { phi } from "./phi.js";
import { type RMetric, rMetric } from "./r-metric.js";

/** What was asked for in one iteration and what came, minimised, with the ideal at 0 and the nadir at 1. */
export interface Exchange {
  rows: number[][];
  aspiration: number[];
  reservation: number[];
  /** Points of the front, where it is known. */
  front?: number[][];
  random: Random;
}

/** An indicator of how close one iteration's rows came to what was asked for. It needs no value function. */
interface Measure {
  label: string;
  help: string;
  better: 1 | -1;
  /** The most that it can be with k objectives. */
  most?(k: number): number;
  of(exchange: Exchange): Partial<Measured> | undefined;
}

/** One calculation gives both R-IGD and R-HV. */
const rMetrics = new WeakMap<Exchange, RMetric>();

function ofRMetric(field: "rIgd" | "rHv"): Measure["of"] {
  return (exchange) => {
    const { rows, aspiration, front, random } = exchange;
    if (!front) return undefined;
    const metric = rMetrics.get(exchange) ?? rMetric(rows, aspiration, front, random);
    rMetrics.set(exchange, metric);
    return { value: metric[field], isEstimate: metric.isEstimate };
  };
}

/**
 * The summary, the tests, the tables and results.csv follow from an entry here.
 * New ones go last, since all draw from one random stream.
 */
export const MEASURES = {
  phi: {
    label: "PHI",
    help: "The share of what the aspiration dominates that the solutions dominate too, and above 1 where they beat it.",
    better: 1,
    most: () => 2,
    of: ({ rows, aspiration, random }) => phi(rows, aspiration, random),
  },
  rIgd: {
    label: "R-IGD",
    help: "The distance from the solutions nearest the aspiration to the front there, so lower is better.",
    better: -1,
    of: ofRMetric("rIgd"),
  },
  rHv: {
    label: "R-HV",
    help: "The hypervolume of the solutions nearest the aspiration, so higher is better.",
    better: 1,
    of: ofRMetric("rHv"),
  },
  dPhi: {
    label: "D-PHI",
    help: "The hypervolume of the solutions' desirabilities, which are 1 at the aspiration and 0 at the reservation.",
    better: 1,
    most: (k) => D_PHI_SIDE ** k,
    of: ({ rows, aspiration, reservation, random }) => dPhi(rows, aspiration, reservation, random),
  },
} satisfies Record<string, Measure>;

/** Raise it when a measure is added or changed, so that the figures that a database keeps are computed again. */
export const CLOSENESS_REVISION = 5;

export type MeasureName = keyof typeof MEASURES;

export interface Closeness extends Partial<Record<MeasureName, number>> {
  isEstimate: boolean;
  /** See `gapOf`. */
  gap?: number;
}

export function closenessOf(exchange: Exchange): Closeness {
  const closeness: Closeness = { isEstimate: false, gap: gapOf(exchange) };
  for (const [name, measure] of Object.entries(MEASURES)) {
    const measured = measure.of(exchange);
    closeness[name as MeasureName] = measured?.value;
    if (measured?.isEstimate) closeness.isEstimate = true;
  }
  return closeness;
}

/** The distance from the aspiration to the nearest row, on the objective where they differ most. */
export function gapOf({ rows, aspiration }: Pick<Exchange, "rows" | "aspiration">): number | undefined {
  const gaps = rows.map((row) =>
    row.reduce((gap, level, axis) => Math.max(gap, Math.abs(level - aspiration[axis])), 0),
  );
  return gaps.length > 0 ? gaps.reduce((a, b) => Math.min(a, b)) : undefined;
}
