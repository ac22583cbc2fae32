/** Counts work, and throws OutOfWork when it has run out. */
export class WorkMeter {
  constructor(private left: number) {}

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new WorkLimitReached();
  }
}

export class WorkLimitReached extends Error {}

/**
 * The volume of the union of the boxes that span from the origin to each corner, on the first k axes.
 * This is WFG (While, Bradstreet and Barone 2012), slicing along the last axis, down to a sweep in three dimensions.
 */
export function hypervolume(corners: number[][], k: number, meter: WorkMeter): number {
  if (corners.length === 0) return 0;
  if (corners.length === 1) return product(corners[0], k);
  meter.spend(8 * corners.length * k);
  const last = k - 1;
  const tallestFirst = corners.toSorted((a, b) => b[last] - a[last]);
  if (k <= 3) return sweep(tallestFirst, k);
  let volume = 0;
  let taller: number[][] = [];
  for (const corner of tallestFirst) {
    let overlaps: number[][] = [];
    for (const other of taller) {
      const overlap: number[] = [];
      for (let axis = 0; axis < last; axis++) overlap.push(Math.min(corner[axis], other[axis]));
      meter.spend(k + overlaps.length);
      overlaps = withCorner(overlaps, overlap, last);
    }
    volume += corner[last] * (product(corner, last) - hypervolume(overlaps, last, meter));
    taller = withCorner(taller, corner, last);
  }
  return volume;
}

function product(corner: number[], k: number): number {
  let volume = 1;
  for (let axis = 0; axis < k; axis++) volume *= corner[axis];
  return volume;
}

/** Adds a corner to a list in which no box contains another, and keeps it so. Reuses the list. */
function withCorner(corners: number[][], corner: number[], k: number): number[][] {
  let kept = 0;
  for (const other of corners) {
    if (contains(other, corner, k)) return corners;
    if (!contains(corner, other, k)) corners[kept++] = other;
  }
  while (corners.length > kept) corners.pop();
  corners.push(corner);
  return corners;
}

function contains(outer: number[], inner: number[], k: number): boolean {
  for (let axis = 0; axis < k; axis++) if (outer[axis] < inner[axis]) return false;
  return true;
}

/** Two or three dimensions: keeps the staircase that the corners so far make on the first two axes. */
function sweep(tallestFirst: number[][], k: number): number {
  // x rises and y falls along the staircase; the two ends are guards.
  const xs = [0, Infinity];
  const ys = [Infinity, 0];
  let volume = 0;
  for (const [x, y, z] of tallestFirst) {
    let after = 1;
    for (let to = xs.length - 1; after < to; ) {
      const middle = (after + to) >>> 1;
      if (xs[middle] < x) after = middle + 1;
      else to = middle;
    }
    if (ys[after] >= y) continue;
    let first = after;
    let area = (x - xs[after - 1]) * (y - ys[after]);
    for (; ys[first - 1] <= y; first--) area += (xs[first - 1] - xs[first - 2]) * (y - ys[first - 1]);
    xs.splice(first, after - first, x);
    ys.splice(first, after - first, y);
    volume += k === 3 ? area * z : area;
  }
  return volume;
}
