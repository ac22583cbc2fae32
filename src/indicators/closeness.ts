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
 * An entry here is all that a new indicator of closeness needs: the cache, the summary, the tests, the tables and
 * results.csv follow from it. New ones go last, since all draw from one random stream.
 */
export const MEASURES = {
  phi: {
    label: "PHI",
    help: "The mean of PHI: how much of what the aspiration dominates the rows dominate too.",
    better: 1,
    most: () => 2,
    of: ({ rows, aspiration, random }) => phi(rows, aspiration, random),
  },
  rIgd: {
    label: "R-IGD",
    help: "The mean of the R-metric's distance, where the front is known.",
    better: -1,
    of: ofRMetric("rIgd"),
  },
  rHv: {
    label: "R-HV",
    help: "The mean of the R-metric's hypervolume, where the front is known.",
    better: 1,
    of: ofRMetric("rHv"),
  },
  dPhi: {
    label: "D-PHI",
    help: "The mean of D-PHI: the hypervolume of the rows' desirabilities between the aspiration and the reservation.",
    better: 1,
    most: (k) => D_PHI_SIDE ** k,
    of: ({ rows, aspiration, reservation, random }) => dPhi(rows, aspiration, reservation, random),
  },
} satisfies Record<string, Measure>;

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
