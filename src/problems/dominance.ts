import { compareLexicographically } from "../adm/space.js";
import type { ProblemSpace } from "./problem.js";

/** Each coordinate gets a grade, its quantile on its axis. A point can dominate only those of no lower grades. */
const GRADES = 256;
const WORDS = 8;
const LEAF = 32 * WORDS;

/**
 * The rows that no other row dominates, in their order and in the user's signs. Equal rows stand or fall together.
 *
 * A k-d tree spares most pairs, and its leaves compare a row with 32 others in one step. For n rows of k objectives
 * that is about n^1.6 × k / 32 steps on an ordinary front. At worst, if the tree spares nothing, it is n² × k / 32
 * steps, and n² × k / 256 comparisons of two rows.
 */
export function nondominatedRows(space: Pick<ProblemSpace, "objectives">, paretoFront: number[][]): number[][] {
  const signs = space.objectives.map(({ sense }) => (sense === "max" ? -1 : 1));
  const order = paretoFront.map((_, row) => row);
  order.sort((a, b) => compareLexicographically(paretoFront[a], paretoFront[b]));
  const distinct: number[][] = [];
  const pointOf = new Uint32Array(order.length);
  for (const row of order) {
    const last = distinct.at(-1);
    if (!last || compareLexicographically(last, paretoFront[row]) !== 0) distinct.push(paretoFront[row]);
    pointOf[row] = distinct.length - 1;
  }
  const { isDominated } = new DominanceFilter(distinct, signs);
  return paretoFront.filter((_, row) => !isDominated[pointOf[row]]);
}

/** Marks the dominated ones among points that all differ. */
class DominanceFilter {
  readonly isDominated: Uint8Array;
  private readonly k: number;
  private readonly points: Float64Array;
  private readonly grades: Uint8Array;
  /** For each axis and grade, a bit for each of a leaf's points that has at most that grade. */
  private readonly atMost: Int32Array;

  constructor(rows: number[][], signs: number[]) {
    const [n, k] = [rows.length, signs.length];
    this.k = k;
    this.isDominated = new Uint8Array(n);
    this.points = new Float64Array(n * k);
    this.grades = new Uint8Array(n * k);
    this.atMost = new Int32Array(k * GRADES * WORDS);
    for (let point = 0; point < n; point++) {
      for (let axis = 0; axis < k; axis++) this.points[point * k + axis] = signs[axis] * rows[point][axis];
    }
    for (let axis = 0; axis < k; axis++) this.grade(axis, n);
    const all = Uint32Array.from(rows.keys());
    if (n > 1) this.markDominated(all.slice(), all);
  }

  private grade(axis: number, n: number): void {
    const { k, points, grades } = this;
    const sorted = new Float64Array(n);
    for (let point = 0; point < n; point++) sorted[point] = points[point * k + axis];
    sorted.sort();
    const floors = new Float64Array(GRADES).map((_, grade) => sorted[Math.floor((grade * n) / GRADES)]);
    for (let at = axis; at < points.length; at += k) {
      let grade = 0;
      for (let step = GRADES / 2; step > 0; step >>= 1) grade += step * Number(floors[grade + step] <= points[at]);
      grades[at] = grade;
    }
  }

  /** Marks each of `candidates` that one of `rivals` dominates. It reorders `rivals`. */
  private markDominated(rivals: Uint32Array, candidates: Uint32Array): void {
    const { k, grades, isDominated } = this;
    const lowest = new Uint8Array(k).fill(GRADES - 1);
    const highest = new Uint8Array(k);
    for (const rival of rivals) {
      for (let axis = 0; axis < k; axis++) {
        const grade = grades[rival * k + axis];
        if (grade < lowest[axis]) lowest[axis] = grade;
        if (grade > highest[axis]) highest[axis] = grade;
      }
    }
    const telling = Uint8Array.from(lowest.keys())
      .filter((axis) => lowest[axis] > 0)
      .sort((a, b) => lowest[b] - lowest[a]);
    const exposed = new Uint32Array(candidates.length);
    let count = 0;
    for (let index = 0; index < candidates.length; index++) {
      const candidate = candidates[index];
      let passed = 0;
      while (passed < telling.length && grades[candidate * k + telling[passed]] >= lowest[telling[passed]]) passed++;
      if (passed === telling.length && !isDominated[candidate]) exposed[count++] = candidate;
    }
    const left = exposed.subarray(0, count);
    if (count === 0) return;
    if (rivals.length <= LEAF) {
      this.compare(rivals, left);
      return;
    }
    const spreads = highest.map((grade, axis) => grade - lowest[axis]);
    const widest = spreads.indexOf(Math.max(...spreads));
    // With the grade in the top byte, a plain numeric sort orders by it.
    const keyed = rivals.map((rival) => (grades[rival * k + widest] << 24) | rival).sort();
    rivals.set(keyed.map((key) => key & 0xffffff));
    const half = LEAF * Math.ceil(rivals.length / LEAF / 2);
    this.markDominated(rivals.subarray(0, half), left);
    this.markDominated(rivals.subarray(half), left);
  }

  private compare(rivals: Uint32Array, candidates: Uint32Array): void {
    const { k, grades, atMost } = this;
    atMost.fill(0);
    for (let axis = 0; axis < k; axis++) {
      const start = axis * GRADES * WORDS;
      for (let bit = 0; bit < rivals.length; bit++) {
        atMost[start + grades[rivals[bit] * k + axis] * WORDS + (bit >> 5)] |= 1 << bit;
      }
      for (let at = start + WORDS; at < start + GRADES * WORDS; at++) atMost[at] |= atMost[at - WORDS];
    }
    const offsets = new Int32Array(k);
    for (let index = 0; index < candidates.length; index++) {
      const candidate = candidates[index];
      for (let axis = 0; axis < k; axis++) offsets[axis] = (axis * GRADES + grades[candidate * k + axis]) * WORDS;
      if (this.hasDominator(candidate, rivals, offsets)) this.isDominated[candidate] = 1;
    }
  }

  private hasDominator(candidate: number, rivals: Uint32Array, offsets: Int32Array): boolean {
    const { k, points, atMost } = this;
    for (let word = 0; word < WORDS; word++) {
      let bits = -1;
      for (let axis = 0; axis < k && bits !== 0; axis++) bits &= atMost[offsets[axis] + word];
      for (; bits !== 0; bits &= bits - 1) {
        const rival = rivals[32 * word + 31 - Math.clz32(bits & -bits)];
        let axis = 0;
        while (axis < k && points[rival * k + axis] <= points[candidate * k + axis]) axis++;
        if (axis === k && rival !== candidate) return true;
      }
    }
    return false;
  }
}
