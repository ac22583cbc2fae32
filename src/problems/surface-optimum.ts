import { MARGIN } from "../adm/values/formula.js";
import { ascendingOrder, sum } from "../lists.js";
import { climbSurface, type Peak } from "./climb-surface.js";
import type { ScoreFunction } from "./problem.js";
import { evenInCube } from "./sampling.js";
import { type Surface, solveOn } from "./surface.js";

/** Steps of load. Every start is climbed to the first, the best few to the second, and the winners to the last. */
const [FIRST_STEP, ROUGH, FINE, EXACT] = [1 / 32, 2 ** -8, 2 ** -15, 1e-13];
const [SEMIFINALISTS, FINALISTS] = [4, 2];
const BORDERS_MOVED = 3;
const SAMPLING = { objectives: 5, points: 512, kept: 3 };
/** Even samples, by the surface's shape and number of objectives. */
const SAMPLES: Record<string, number[][]> = {};

/**
 * The best point of a surface, in the unit box. A value function treats its objectives alike but for their weights, so
 * at a peak they fall into a few groups in order of weight: some given up, some shared out, some at the ideal. This
 * climbs from groups of many sizes, and then moves the borders between the groups for as long as that helps.
 */
export function surfaceOptimum(surface: Surface, score: ScoreFunction, weights: number[]): number[] {
  const climbed = (starts: number[][], largest: number, smallest: number): Peak[] =>
    starts.map((start) => climbSurface(surface, score, start, { largest, smallest })).sort((a, b) => b.score - a.score);
  const settled = (starts: number[][]): Peak[] =>
    climbed(distinctLoads(climbed(starts, FIRST_STEP, ROUGH), 4 * ROUGH).slice(0, SEMIFINALISTS), ROUGH, FINE);

  const lightestFirst = ascendingOrder(weights);
  const landmarks = [...kinksOf(surface, weights), ...bestOfSample(surface, score)];
  const loadsAt = (point: number[]): number[] => point.map((y, axis) => surface.load(axis, y));
  let peaks = settled([...surface.starts(lightestFirst), ...landmarks.map(loadsAt)]);
  for (let round = 0; round < 2 * surface.k; round++) {
    const [leader] = peaks;
    const starts = [...regrouped(surface, leader, lightestFirst), ...reordered(surface, leader, lightestFirst)];
    peaks = [...peaks, ...settled(starts)].sort((a, b) => b.score - a.score);
    if (isNear(peaks[0].loads, leader.loads, ROUGH)) break;
  }
  const [best] = climbed(distinctLoads(peaks, 4 * FINE).slice(0, FINALISTS), FINE, EXACT);
  const own = surface.optimum?.(score, weights);
  return own && score(own) >= best.score - 1e-7 * Math.abs(best.score) ? own : best.point;
}

/** From 1 to `most`: each of the small sizes, and ever fewer of the large. */
export function groupSizes(most: number): number[] {
  const sizes = [];
  for (let size = 1; size < most; size += Math.ceil(size / 4)) sizes.push(size);
  return [...sizes, most];
}

function isNear(a: number[], b: number[], tolerance: number): boolean {
  return a.every((load, axis) => Math.abs(load - b[axis]) <= tolerance);
}

function distinctLoads(peaks: Peak[], tolerance: number): number[][] {
  const all = peaks.map(({ loads }) => loads);
  return all.filter((loads, place) => all.findIndex((other) => isNear(loads, other, tolerance)) === place);
}

/** Where the value functions that heed only the worst objective peak: no climb can follow their ridges. */
function kinksOf(surface: Surface, weights: number[]): number[][] {
  const all = (level: number): number[] => weights.map(() => level);
  return [
    { reference: all(1 + MARGIN), weights: weights.map((weight) => 1 / weight) },
    { reference: all(0), weights },
    { reference: all(0), weights: all(1) },
  ]
    .map((subproblem) => solveOn(surface, subproblem))
    .filter((point) => point !== undefined);
}

/** The best few of an even sample. With few objectives, they show peaks that are too narrow for a climb to notice. */
function bestOfSample({ k, shape, at }: Surface, score: ScoreFunction): number[][] {
  if (k > SAMPLING.objectives) return [];
  const key = `${shape}-${k}`;
  SAMPLES[key] ??= evenInCube(SAMPLING.points, k - 1, 1).map(at);
  return SAMPLES[key]
    .map((point) => ({ point, own: score(point) }))
    .sort((a, b) => b.own - a.own)
    .slice(0, SAMPLING.kept)
    .map(({ point }) => point);
}

/** Among objectives that the surface treats alike, the lighter should bear more. A start where that is not yet so. */
function reordered({ load }: Surface, { loads }: Peak, lightestFirst: number[]): number[][] {
  const alike = lightestFirst.filter((axis) => load(axis, 0.1) === load(0, 0.1));
  const falling = alike.map((axis) => loads[axis]).sort((a, b) => b - a);
  const start = loads.map((own, axis) => falling[alike.indexOf(axis)] ?? own);
  return isNear(start, loads, FINE) ? [] : [start];
}

/** Starts in which one objective has crossed one of the widest gaps between the loads, or has gone to an end. */
function regrouped(surface: Surface, { loads }: Peak, lightestFirst: number[]): number[][] {
  const room = loads.map((_, axis) => surface.load(axis, 1));
  const order = lightestFirst.filter((axis) => room[axis] <= 1).sort((a, b) => loads[b] - loads[a]);
  const levels = [1, ...order.map((axis) => loads[axis]), 0];
  const gap = (border: number): number => levels[border] - levels[border + 1];
  return [...order.keys(), order.length]
    .filter((border) => gap(border) > ROUGH)
    .sort((a, b) => gap(b) - gap(a))
    .slice(0, BORDERS_MOVED)
    .flatMap((border) => [
      { axis: order[border - 1], load: levels[border + 1] },
      { axis: order[border], load: levels[border] },
    ])
    .filter(({ axis }) => axis !== undefined)
    .map(({ axis, load }) => rebalanced(loads.with(axis, load), room, surface.total));
}

/**
 * Restores the total, on the axis with room for the loads of many if there is one. Otherwise it multiplies the odds of
 * every load by one factor, so that one at an end of its room hardly moves.
 */
function rebalanced(loads: number[], room: number[], total: number): number[] {
  const roomy = room.findIndex((own) => own > 1);
  if (roomy >= 0) return loads.with(roomy, loads[roomy] + total - sum(loads));
  const odds = loads.map((load, axis) => (load + 1e-9) / (room[axis] - load + 1e-9));
  const at = (factor: number): number[] => odds.map((own, axis) => room[axis] / (1 + factor / own));
  let [low, high] = [1e-30, 1e30];
  for (let halving = 0; halving < 60; halving++) {
    const middle = Math.sqrt(low * high);
    if (sum(at(middle)) > total) low = middle;
    else high = middle;
  }
  return at(low);
}
