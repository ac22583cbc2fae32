import type { Random } from "../adm/random.js";
import { sum } from "../lists.js";

type Points = readonly (readonly number[])[];

/** With the split that was observed they make 1,000, so the least p is 0.001. */
const PERMUTATIONS = 999;

/**
 * Székely and Rizzo's energy distance between two samples: twice the mean distance from a point of one to a point of the
 * other, less the mean distance within each. Every mean is over all ordered pairs, and no root is taken.
 */
export function energyDistance(first: Points, second: Points): number {
  return Math.max(0, new Pooled([...first, ...second]).distanceOf([...first.keys()]));
}

/** The permutation test of whether two samples have one distribution, by their energy distance. Returns its p-value. */
export function energyTest(first: Points, second: Points, random: Random): number {
  const [smaller, larger] = first.length <= second.length ? [first, second] : [second, first];
  const pooled = new Pooled([...smaller, ...larger]);
  const rows = Array.from({ length: smaller.length + larger.length }, (_, row) => row);
  // An equal split, summed in another order, must count as equal.
  const observed = pooled.distanceOf(rows.slice(0, smaller.length)) - 1e-9 * pooled.meanDistance;
  let asLarge = 1;
  for (let permutation = 0; permutation < PERMUTATIONS; permutation++) {
    for (let drawn = 0; drawn < smaller.length; drawn++) {
      const other = drawn + Math.floor(random() * (rows.length - drawn));
      [rows[drawn], rows[other]] = [rows[other], rows[drawn]];
    }
    if (pooled.distanceOf(rows.slice(0, smaller.length)) >= observed) asLarge++;
  }
  return asLarge / (PERMUTATIONS + 1);
}

/** Two samples as one. With each point's total distance to all, a split costs only the pairs within one part. */
class Pooled {
  private readonly totals: number[];
  private readonly total: number;

  constructor(private readonly points: Points) {
    this.totals = points.map((point) => points.reduce((total, other) => total + between(point, other), 0));
    this.total = sum(this.totals);
  }

  get meanDistance(): number {
    return this.total / this.points.length ** 2;
  }

  /** The energy distance between these rows and the rest. */
  distanceOf(rows: readonly number[]): number {
    const { points, totals } = this;
    let [within, toAll] = [0, 0];
    for (let index = 0; index < rows.length; index++) {
      toAll += totals[rows[index]];
      for (let other = 0; other < index; other++) within += 2 * between(points[rows[index]], points[rows[other]]);
    }
    const [size, restSize, across] = [rows.length, points.length - rows.length, toAll - within];
    return (2 * across) / (size * restSize) - within / size ** 2 - (this.total - 2 * across - within) / restSize ** 2;
  }
}

function between(a: readonly number[], b: readonly number[]): number {
  let squares = 0;
  for (let axis = 0; axis < a.length; axis++) squares += (a[axis] - b[axis]) ** 2;
  return Math.sqrt(squares);
}
