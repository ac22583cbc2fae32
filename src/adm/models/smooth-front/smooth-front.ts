import { normal } from "../../random.js";
import type { Model } from "../model.js";
import { scaledVertices } from "../phases.js";

const DARING = [0.7, 3, 8, 0];
const mean = (point: number[]): number => point.reduce((a, b) => a + b, 0) / point.length;
const placeOf = (point: number[]): number[] => point.map((level) => level - mean(point));

function covariance(a: number[], b: number[]): number {
  const s = (Math.sqrt(3) * Math.hypot(...a.map((level, axis) => level - b[axis]))) / 0.8;
  return 0.15 ** 2 * (1 + (1 + s) * Math.exp(-s));
}

/** Expects the front to continue smoothly between the solutions that it has seen. */
export const smoothFront: Model<Record<never, never>, { places: number[][]; previous: number[]; stalls: number }> = {
  parameters: {},
  gives: ["reservation", "weights", "classification"],
  ask({ perceived, context: { pool }, memo, current, random }) {
    const { space } = perceived;
    const { k } = space;
    const unscaled = (point: number[]): number[] => point.map((level, axis) => space.unscale(axis, level));
    const flat = scaledVertices(space, pool);
    const all = Array.from({ length: pool.size }, (_, member) => [...flat.subarray(member * k, (member + 1) * k)]);
    const seen = all
      .filter((point) => Math.max(...point) <= 1.5)
      .sort((a, b) => perceived.scoreOfScaled(b) - perceived.scoreOfScaled(a))
      .slice(0, 30);
    if (seen.length === 0 || current === undefined) {
      return { aspiration: unscaled(new Array(k).fill(0.5)), reservation: [...space.nadir], memo: {} };
    }
    const gaps = (u: number[]): number[][] => seen.map((point) => point.map((level, axis) => level - u[axis]));
    const worst = (u: number[]): number => Math.min(...gaps(u).map((gap) => Math.max(...gap)));
    const best = (u: number[]): number => Math.max(...gaps(u).map((gap) => Math.min(...gap)));
    const bar = memo.previous ? perceived.scoreOfScaled(memo.previous.map((level) => level - 0.002)) : -Infinity;
    const stalls = perceived.scoreOfScaled(all[current]) > bar ? 0 : (memo.stalls ?? 0) + 1;
    const asked = memo.places ?? [];
    const places = [...seen.map(placeOf), ...asked];
    const heights = [...seen.map(mean), ...asked.map(worst)];
    const factor: number[][] = [];
    const solve = (column: number[]): number[] => {
      const solved: number[] = [];
      for (const [row, own] of factor.entries())
        solved.push(solved.reduce((left, part, at) => left - own[at] * part, column[row]) / own[row]);
      return solved;
    };
    const doubt = (u: number[], solved: number[]): number => covariance(u, u) - Math.hypot(...solved) ** 2;
    for (const u of places) {
      const solved = solve(places.map((other) => covariance(u, other)));
      factor.push([...solved, Math.sqrt(doubt(u, solved) + 1e-4)]);
    }
    const prior = mean(heights);
    const residuals = solve(heights.map((height) => height - prior));
    const hoped = (u: number[]): number[] => {
      const solved = solve(places.map((other) => covariance(u, other)));
      const expected = solved.reduce((sum, part, at) => sum + part * residuals[at], prior);
      const hope = expected - DARING[stalls % 4] * Math.sqrt(Math.max(0, doubt(u, solved)));
      const margin = 0.02 * (worst(u) - best(u));
      const height = Math.max(Math.min(Math.max(hope, best(u) + margin), worst(u) - margin), -Math.min(...u));
      return u.map((level) => level + height);
    };
    const draw = random();
    let [point, highest] = [seen[0].map(() => 0.5), -Infinity];
    for (let step = 0; step < 300; step++) {
      const from = step < 10 ? seen[step % seen.length] : point;
      const next = hoped(placeOf(from.map((level) => level + 0.2 * 0.99 ** step * normal(draw))));
      const score = Math.max(...next) > 1 ? -Infinity : perceived.scoreOfScaled(next);
      if (score > highest) [point, highest] = [next, score];
    }
    const gap = Math.max(1e-3, worst(point));
    return {
      aspiration: unscaled(point),
      reservation: unscaled(point.map((level) => level + gap)),
      memo: { places: [...asked, placeOf(point)].slice(-20), previous: all[current], stalls },
    };
  },
  explain: () => "It asked for the best point that it could hope for on a smooth front through the solutions it knew.",
};
