/** The number of 32-bit words of sampled witnesses. */
const WORDS = 16;

/** Finds witnesses: points that the minimum of a pair dominates. A sample of the points is held as bits, so that a few ANDs dismiss most pairs. */
export class Witnesses {
  work = 0;
  private readonly size: number;
  private readonly stride: number;
  /** Fewer for a huge pool, to keep the memory small. */
  private readonly words: number;
  /** For each word, point and axis: the sampled points that are no better there. */
  private readonly noBetter: Int32Array;
  /** For each word and point: its own bit, if it is in the sample. */
  private readonly own: Int32Array;

  constructor(
    private readonly points: Float64Array,
    private readonly k: number,
  ) {
    const size = points.length / k;
    const words = Math.min(WORDS, Math.ceil(size / 32), Math.ceil(4e6 / points.length));
    this.size = size;
    this.words = words;
    this.noBetter = new Int32Array(words * points.length);
    this.own = new Int32Array(words * size);
    const stride = Math.ceil(size / (32 * words));
    this.stride = stride;
    for (let count = 0; count * stride < size; count++) {
      this.own[(count % words) * size + count * stride] = 1 << Math.floor(count / words);
    }
    for (let axis = 0; axis < k; axis++) this.fillAxis(axis);
  }

  /**
   * For each axis, a level that no neighbour of `a` is better than. A point that is better than `a` on that axis alone
   * is a witness against every point that is better still.
   */
  floorsOf(a: number): number[] {
    const { k, size, points, noBetter, own } = this;
    const floors = Array.from({ length: k }, () => -Infinity);
    for (let word = 0; word < this.words; word++) {
      const at = word * size + a;
      for (let axis = 0; axis < k; axis++) {
        let found = ~(own[at] | noBetter[at * k + axis]);
        for (let other = 0; other < k && found !== 0; other++) if (other !== axis) found &= noBetter[at * k + other];
        for (; found !== 0; found &= found - 1) {
          const witness = ((31 - Math.clz32(found & -found)) * this.words + word) * this.stride;
          floors[axis] = Math.max(floors[axis], points[witness * k + axis]);
        }
      }
    }
    this.work += this.words * k * k;
    return floors;
  }

  hasSampled(a: number, b: number): boolean {
    const { k, size, noBetter, own } = this;
    for (let word = 0; word < this.words; word++) {
      const first = word * size + a;
      const second = word * size + b;
      let found = ~(own[first] | own[second]);
      for (let axis = 0; axis < k; axis++) found &= noBetter[first * k + axis] | noBetter[second * k + axis];
      if (found !== 0) return true;
    }
    return false;
  }

  hasAny(a: number, b: number): boolean {
    const { k, size, points } = this;
    const corner = points.slice(a * k, (a + 1) * k).map((level, axis) => Math.min(level, points[b * k + axis]));
    // Starts after `b`: the points are sorted on the first axis, so a witness is most likely to follow it.
    for (let step = 1; step < size; step++) {
      const other = b + step < size ? b + step : b + step - size;
      let isWitness = +(other !== a);
      for (let axis = 0; axis < k; axis++) isWitness &= +(points[other * k + axis] >= corner[axis]);
      if (isWitness === 0) continue;
      this.work += step * k;
      return true;
    }
    this.work += size * k;
    return false;
  }

  /** Sweeps from the worst point to the best, gathering the sample's bits; points that are level share theirs. */
  private fillAxis(axis: number): void {
    const { k, size, points, noBetter, own } = this;
    const level = (point: number): number => points[point * k + axis];
    const order = Array.from({ length: size }, (_, point) => point).sort((a, b) => level(b) - level(a));
    for (let word = 0; word < this.words; word++) {
      let gathered = 0;
      let reached = 0;
      for (const point of order) {
        while (reached < size && level(order[reached]) >= level(point)) gathered |= own[word * size + order[reached++]];
        noBetter[(word * size + point) * k + axis] = gathered;
      }
    }
  }
}
