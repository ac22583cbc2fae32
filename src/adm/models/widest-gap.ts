import { ROUNDING } from "../space.js";

/** The number of 32-bit words of sampled witnesses. */
const WORDS = 4;

/**
 * The two neighbours that lie furthest apart, the earliest pair among equals. Two points are neighbours when their
 * minimum on each axis dominates no third point, a witness. `points` holds rows of k scaled coordinates.
 */
export function widestGap(
  points: Float64Array,
  k: number,
  isSkipped: (a: number, b: number) => boolean,
  budget: number,
): { pair?: [number, number]; truncated: boolean } {
  const size = points.length / k;
  const stride = Math.ceil(size / (32 * WORDS));
  const { noBetter, own } = sampleWitnesses(points, k, stride);
  let pair: [number, number] | undefined;
  let widest = -Infinity;
  let work = 0;

  const hasSampledWitness = (a: number, b: number): boolean => {
    for (let word = 0; word < WORDS; word++) {
      const first = a * WORDS + word;
      const second = b * WORDS + word;
      let witnesses = ~(own[first] | own[second]);
      for (let axis = 0; axis < k; axis++) witnesses &= noBetter[first * k + axis] | noBetter[second * k + axis];
      if (witnesses !== 0) return true;
    }
    return false;
  };

  const hasWitness = (a: number, b: number): boolean => {
    // Starts after `a`: where the rows came sorted, a witness is next to it.
    for (let step = 1; step < size; step++, work++) {
      const other = a + step < size ? a + step : a + step - size;
      let axis = 0;
      while (axis < k && points[other * k + axis] >= Math.min(points[a * k + axis], points[b * k + axis])) axis++;
      if (axis === k && other !== b) return true;
    }
    return false;
  };

  for (let a = 0; a < size; a++) {
    if (work > budget) return { pair, truncated: true };
    work += size - a;
    for (let b = a + 1; b < size; b++) {
      if (hasSampledWitness(a, b)) continue;
      let squares = 0;
      for (let axis = 0; axis < k; axis++) squares += (points[a * k + axis] - points[b * k + axis]) ** 2;
      const gap = Math.sqrt(squares);
      if (gap <= widest + ROUNDING || isSkipped(a, b) || hasWitness(a, b)) continue;
      widest = gap;
      pair = [a, b];
    }
  }
  return { pair, truncated: false };
}

/**
 * Takes every `stride`-th point as a witness, one bit each. For each point and axis, `noBetter` has the witnesses that
 * are no better there, so a few ANDs dismiss most pairs. `own` has a point's own bit, if it is a witness.
 */
function sampleWitnesses(points: Float64Array, k: number, stride: number): { noBetter: Int32Array; own: Int32Array } {
  const size = points.length / k;
  const noBetter = new Int32Array(size * WORDS * k);
  const own = new Int32Array(size * WORDS);
  for (let witness = 0, count = 0; witness < size; witness += stride, count++) {
    const word = count % WORDS;
    const bit = Math.floor(count / WORDS);
    own[witness * WORDS + word] = 1 << bit;
    for (let point = 0; point < size; point++) {
      for (let axis = 0; axis < k; axis++) {
        noBetter[(point * WORDS + word) * k + axis] |= +(points[witness * k + axis] >= points[point * k + axis]) << bit;
      }
    }
  }
  return { noBetter, own };
}
