/** The radius shrinks by e to this power. */
const SHRINKING = 16;

/**
 * The ellipsoid method on the plane where the coordinates sum to 1, from the ball round `start`. `cutAt` writes the
 * direction in which to go on from a centre. It needs no smoothness, only convex level sets, and stops once a linear
 * gain along a direction of ascent is at most `enough`.
 */
export function ascendOnPlane(
  start: Float64Array,
  radius: number,
  enough: number,
  cutAt: (centre: Float64Array, direction: Float64Array) => "ascent" | "boundary",
): void {
  const k = start.length;
  const n = k - 1;
  const shape = new Float64Array(k * k).map((_, at) => radius * ((at % (k + 1) === 0 ? 1 : 0) - 1 / k));
  const ellipsoid = new Ellipsoid(start.slice(), shape, n);
  const direction = new Float64Array(k);
  for (let step = 0; step < 2 * n * k * SHRINKING; step++) {
    const kind = cutAt(ellipsoid.centre, direction);
    const reach = ellipsoid.reachAlong(direction);
    if (!(reach > (kind === "ascent" ? enough : 0) && reach < Infinity)) return;
    ellipsoid.cut(reach, 0);
  }
}

/**
 * The image of the unit ball under `shape`, a form that rounding cannot make indefinite. `dimensions` is that matrix's
 * rank. The update is that of Bland, Goldfarb and Todd (1981).
 */
export class Ellipsoid {
  private readonly pulled: Float64Array;

  constructor(
    readonly centre: Float64Array,
    private readonly shape: Float64Array,
    private readonly dimensions: number,
  ) {
    this.pulled = new Float64Array(centre.length);
  }

  /** The most that `direction · (x − centre)` can be inside it. */
  reachAlong(direction: Float64Array): number {
    const { shape, pulled } = this;
    const k = pulled.length;
    let square = 0;
    for (let column = 0; column < k; column++) {
      let sum = 0;
      for (let row = 0; row < k; row++) sum += shape[row * k + column] * direction[row];
      pulled[column] = sum;
      square += sum * sum;
    }
    return Math.sqrt(square);
  }

  /** Becomes the least ellipsoid round the part that lies beyond the share `depth` of the last reach. */
  cut(reach: number, depth: number): void {
    const { centre, shape, pulled, dimensions: n } = this;
    const k = pulled.length;
    const across = n === 1 ? 0 : (n * Math.sqrt(1 - depth * depth)) / Math.sqrt(n * n - 1);
    const along = (n * (1 - depth)) / (n + 1);
    for (let row = 0; row < k; row++) {
      let move = 0;
      for (let column = 0; column < k; column++) move += shape[row * k + column] * pulled[column];
      move /= reach;
      centre[row] += (move * (1 + n * depth)) / (n + 1);
      const squeeze = ((along - across) * move) / reach;
      for (let column = 0; column < k; column++)
        shape[row * k + column] = across * shape[row * k + column] + squeeze * pulled[column];
    }
  }
}
