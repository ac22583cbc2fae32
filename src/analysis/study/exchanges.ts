import { randomFor } from "../../adm/random.js";
import { Space } from "../../adm/space.js";
import type { Definition } from "../../api/studies.js";
import { type Closeness, closenessOf, type Exchange, gapOf } from "../../indicators/closeness.js";
import { attainabilityOn } from "../../problems/attainable.js";
import { frontProblem } from "../../problems/front-problem.js";
import { numberedSpace, type Problem } from "../../problems/problem.js";
import { unflatten } from "../../run/rows.js";
import type { RowCheck } from "./results.js";

/** A penalty value such as 1e300 must not overflow in a product of 32 sides. */
const FARTHEST = 1e6;
/** The share of each range by which a row may pass the front. It forgives values that were rounded to three decimals. */
const ROUNDED = 1e-3;

/** What was asked for in an iteration and what came, in the user's units and signs. */
interface SentExchange {
  aspiration: number[];
  reservation?: number[];
  solutions: Float64Array;
}

/** What is known of a study's problem. `front` is minimised and nondominated. */
interface KnownProblem {
  settings: Omit<Definition, "instances">;
  problem?: Problem;
  front?: number[][];
}

function scaledIn(space: Space, point: number[]): number[] {
  return point.map((level, axis) => Math.max(-FARTHEST, Math.min(space.scale(axis, level), FARTHEST)));
}

/** A model that names no reservation rules nothing out, so the nadir stands in for it. */
function scaledExchange(space: Space, sent: SentExchange): Omit<Exchange, "random"> {
  const scaled = (point: number[]): number[] => scaledIn(space, space.flip(point));
  const aspiration = scaled(sent.aspiration);
  const reservation = sent.reservation ? scaled(sent.reservation) : aspiration.map((level) => Math.max(level, 1));
  return { rows: unflatten(sent.solutions, space.k).map(scaled), aspiration, reservation };
}

export function closenessOn(known: KnownProblem): (sent: SentExchange, iteration: number) => Closeness {
  const { settings, problem } = known;
  const space = new Space(settings);
  const front = known.front?.map((point) => scaledIn(space, point));
  // With many objectives no sample comes near the true pivot. A problem in two variables is slow to solve, and densely sampled.
  const solver = settings.paretoFrontDigest || problem?.definition.variableBounds ? undefined : problem;
  const weights = Array.from(space.range, (range) => 1 / range);
  return (sent, iteration) => {
    const pivot = solver?.solve({ reference: space.flip(sent.aspiration), weights })?.point;
    return closenessOf({
      ...scaledExchange(space, sent),
      front: front && pivot ? [scaledIn(space, pivot), ...front] : front,
      random: randomFor(settings.seed, "volume", iteration),
    });
  };
}

export function rowCheckOn(known: KnownProblem): (sent: SentExchange) => RowCheck {
  const space = new Space(known.settings);
  const { approximateFront, variableCount } = known.settings;
  const isBeyond = approximateFront ? undefined : beyondFrontTest(known, space);
  // A black box's rows were evaluated, so even one that equals the aspiration is attained.
  if (!isBeyond && variableCount !== undefined) return () => ({});
  return (sent) => {
    const exchange = scaledExchange(space, sent);
    if (!isBeyond) return { gap: gapOf(exchange) };
    return exchange.rows.some((row) => isBeyond(row.map((level) => level + ROUNDED))) ? { isBeyondFront: true } : {};
  };
}

/** Tests a scaled point. A true solution may lie between the rows of a sample, so there it must dominate one of them. */
function beyondFrontTest({ problem, front }: KnownProblem, space: Space): ((point: number[]) => boolean) | undefined {
  if (problem) {
    const isAttainable = attainabilityOn(problem);
    return (point) => !isAttainable(point.map((level, axis) => space.unscale(axis, level)));
  }
  if (!front) return undefined;
  // With every objective reversed, a point that dominates some row becomes one that some row attains.
  const mirrored = (point: number[]): number[] => point.map((level) => 1 - level);
  const paretoFront = front.map((row) => mirrored(scaledIn(space, row)));
  const box = numberedSpace(new Array(space.k).fill(0), new Array(space.k).fill(1));
  const isAttained = attainabilityOn(frontProblem({ ...box, paretoFront }));
  return (point) => isAttained(mirrored(point));
}
