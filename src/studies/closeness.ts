import { randomFor } from "../adm/random.js";
import { Space } from "../adm/space.js";
import { phi } from "../indicators/phi.js";
import { rMetric } from "../indicators/r-metric.js";
import type { Closeness } from "../indicators/track.js";
import { unflatten } from "../run/rows.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { frontOf } from "./front.js";
import { problemOf } from "./instances.js";

/** A penalty value such as 1e300 must not overflow in a product of 32 sides. */
const FARTHEST = 1e6;

/** Returns a function that computes PHI and the R-metric of one iteration of a study's run. */
export function closenessIn(tables: Tables, study: StoredStudy): (session: number, iteration: number) => Closeness {
  const { shared } = study;
  const space = new Space(shared);
  const scaled = (point: number[]): number[] =>
    point.map((level, axis) => Math.max(-FARTHEST, Math.min(space.scale(axis, level), FARTHEST)));
  const front = frontOf(tables, study)?.map(scaled);
  const problem = shared.paretoFrontDigest === undefined ? problemOf(shared) : undefined;
  // With many objectives no sample comes near the true pivot. A problem in two variables is slow to solve, and densely sampled.
  const solver = problem?.definition.variableBounds ? undefined : problem;
  const weights = Array.from(space.range, (range) => 1 / range);

  return (session, iteration) => {
    const exchange = tables.iterations.exchange(session, iteration);
    const reference = space.flip(exchange.aspiration);
    const aspiration = scaled(reference);
    const rows = unflatten(exchange.solutions, space.k).map((row) => scaled(space.flip(row)));
    const random = randomFor(shared.seed, "volume", iteration);
    const share = phi(rows, aspiration, random);
    const pivot = solver?.solve({ reference, weights })?.point;
    const metric = front && rMetric(rows, aspiration, pivot ? [scaled(pivot), ...front] : front, random);
    return { phi: share?.value, ...metric, isEstimate: Boolean(share?.isEstimate || metric?.isEstimate) };
  };
}
