import type { Pool } from "../../pool.js";
import type { Vector } from "../../space.js";
import type { Valuation } from "../../values/valuation.js";
import { scaledVertices } from "../points.js";
import { DominanceBounds } from "./dominance-bounds.js";
import { GaussianProcess, heightOf, type Observation } from "./gaussian-process.js";

const MOST_OBSERVED = 40;
/** How many of the best solutions are tried, to find that many that differ. */
const MOST_TRIED = 120;
/** Points that are within this on every axis count as one. */
const SAME = 0.005;
/** A solution that is further outside the box than this says nothing about the front. */
const FAR = 0.5;
/** The standard deviation of an unmet aspiration's height, for each unit that it lies above the nearest solution. */
const NOISE_PER_HEIGHT = 0.2;

/** What the decision maker makes of the pool. Every point is scaled. */
export interface Evidence {
  /** The solutions that the Gaussian process is fitted to, best first. */
  solutions: Float64Array[];
  /** The number of earlier aspirations that it is also fitted to. */
  unmet: number;
  belief: GaussianProcess;
  /** The bounds that a few solutions set, so that a search does not grow with the pool. */
  bounds: DominanceBounds;
  /** The bounds that every solution sets, except those far outside the box. */
  poolBounds: DominanceBounds;
}

/** Undefined if there is no solution to go by. */
export function gatherEvidence(perceived: Valuation, pool: Pool, asked: readonly number[][]): Evidence | undefined {
  const { k } = pool;
  const rows = withoutFar(scaledVertices(perceived.space, pool), k);
  if (rows.length === 0) return undefined;
  const solutions: Float64Array[] = [];
  for (const at of bestRows(perceived, rows)) {
    const point = rows.subarray(at, at + k);
    if (solutions.length < MOST_OBSERVED && isNew(point, solutions)) solutions.push(point);
  }

  const poolBounds = new DominanceBounds(rows);
  const observations: Observation[] = solutions.map((point) => ({ point, extraNoise: 0 }));
  const bounding = [...solutions];
  for (const levels of asked) {
    const aspiration = new Float64Array(levels);
    // It asked there, and nothing better came: so it takes the front there to be as bad as the pool allows.
    const { worst, worstAt } = poolBounds.measureAt(aspiration);
    const point = aspiration.map((level) => level + worst);
    const nearest = rows.subarray(worstAt, worstAt + k);
    if (isNew(nearest, bounding)) bounding.push(nearest);
    if (isNew(point, solutions))
      observations.push({ point, extraNoise: NOISE_PER_HEIGHT * (heightOf(point) - heightOf(nearest)) });
  }
  const flat = new Float64Array(bounding.length * k);
  for (const [row, point] of bounding.entries()) flat.set(point, row * k);
  const unmet = observations.length - solutions.length;
  return { solutions, unmet, belief: new GaussianProcess(observations), bounds: new DominanceBounds(flat), poolBounds };
}

/** Overwrites `rows`. */
function withoutFar(rows: Float64Array, k: number): Float64Array {
  let end = 0;
  for (let at = 0; at < rows.length; at += k) {
    let axis = 0;
    for (; axis < k && rows[at + axis] >= -FAR && rows[at + axis] <= 1 + FAR; axis++)
      rows[end + axis] = rows[at + axis];
    if (axis === k) end += k;
  }
  return rows.subarray(0, end);
}

/** The offsets of the rows of highest value, best first, and the earliest first among equals. */
function bestRows(perceived: Valuation, rows: Float64Array): number[] {
  const ranked: { at: number; score: number }[] = [];
  for (let at = 0; at < rows.length; at += perceived.space.k) {
    const score = perceived.scoreOfScaled(rows, at);
    let rank = ranked.length;
    while (rank > 0 && score > ranked[rank - 1].score + perceived.tie) rank--;
    if (rank === MOST_TRIED) continue;
    ranked.splice(rank, 0, { at, score });
    if (ranked.length > MOST_TRIED) ranked.pop();
  }
  return ranked.map(({ at }) => at);
}

function isNew(point: Vector, others: readonly Float64Array[]): boolean {
  for (const other of others) {
    let axis = 0;
    while (axis < other.length && Math.abs(other[axis] - point[axis]) <= SAME) axis++;
    if (axis === other.length) return false;
  }
  return true;
}
