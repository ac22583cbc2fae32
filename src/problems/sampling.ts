import { type Random, randomFor, randomPermutation } from "../adm/random.js";
import type { Vector } from "../adm/space.js";

/** Samples borrow the volumes' random stream at step −1, which no volume uses. */
function sampleStream(seed: number): Random {
  return randomFor(seed, "volume", -1);
}

/** Halton's sequence with its digits shuffled: even in few dimensions, and no worse than random in many. */
export function evenInCube(count: number, dimensions: number, seed: number): number[][] {
  const random = sampleStream(seed);
  const columns = primes(dimensions).map((base) => {
    const shuffles: number[][] = [];
    for (let reach = 1; reach < count; reach *= base) shuffles.push(randomPermutation(base, random));
    return Array.from({ length: count }, (_, index) => {
      let [digits, rest] = [0, index];
      for (const shuffle of shuffles) {
        digits = digits * base + shuffle[rest % base];
        rest = Math.floor(rest / base);
      }
      return (digits + random()) / base ** shuffles.length;
    });
  });
  return Array.from({ length: count }, (_, index) => columns.map((column) => column[index]));
}

/** Maps the unit cube onto the unit simplex, which has one more coordinate, and keeps it uniform. */
export function onSimplex(cube: number[]): number[] {
  let left = 1;
  const shares = cube.map((u, axis) => {
    const share = left * (1 - u ** (1 / (cube.length - axis)));
    left -= share;
    return share;
  });
  return [...shares, left];
}

interface Extent {
  points: number[][];
  /** Its longest side: the axis, the length as a share of the range, and the middle. */
  axis: number;
  length: number;
  middle: number;
}

/** Up to `count` distinct points, however unevenly they crowd: halves the largest cells, and draws one from each. */
export function spreadAmong(points: number[][], range: Vector, count: number, seed: number): number[][] {
  if (count < 1) return [];
  const cells = [extentOf(points, range)];
  while (cells.length < count && cells[0].length > 0) {
    const large = cells.filter(({ length }) => length >= cells[0].length / 2).slice(0, count - cells.length);
    large.forEach(({ points: inside, axis, middle }, index) => {
      const [below, above]: number[][][] = [[], []];
      for (const point of inside) (point[axis] <= middle ? below : above).push(point);
      cells[index] = extentOf(below, range);
      cells.push(extentOf(above, range));
    });
    cells.sort((a, b) => b.length - a.length);
  }
  const random = sampleStream(seed);
  const drawn = cells.map((cell) => cell.points[Math.floor(random() * cell.points.length)]);
  return randomPermutation(drawn.length, random).map((index) => drawn[index]);
}

export function extentOf(points: number[][], range: Vector): Extent {
  const [lowest, highest] = [[...points[0]], [...points[0]]];
  for (const point of points) {
    for (let axis = 0; axis < point.length; axis++) {
      if (point[axis] < lowest[axis]) lowest[axis] = point[axis];
      else if (point[axis] > highest[axis]) highest[axis] = point[axis];
    }
  }
  const lengths = lowest.map((low, axis) => (highest[axis] - low) / range[axis]);
  const axis = lengths.indexOf(Math.max(...lengths));
  const middle = lowest[axis] / 2 + highest[axis] / 2;
  // Between neighbouring doubles the middle can round up, which would leave one half empty.
  return { points, axis, length: lengths[axis], middle: middle < highest[axis] ? middle : lowest[axis] };
}

function primes(count: number): number[] {
  const found: number[] = [];
  for (let number = 2; found.length < count; number++) {
    if (found.every((prime) => number % prime !== 0)) found.push(number);
  }
  return found;
}
