import type { Vector } from "../../space.js";

/** How far the whole front may lie from the mean of the observed heights, and how far a place may lie from that. */
const SPREAD = { common: 0.15, local: 0.3 };
/** Matérn's √3 / length. The length is about the box's, so that a bulge seen in one part is expected to go on. */
const DECAY = Math.sqrt(3) / 1.6;
const NOISE = 0.001;

/** A scaled point that is thought to lie on the front. */
export interface Observation {
  point: Vector;
  /** The standard deviation of its height, beyond the noise that all have. */
  extraNoise: number;
}

/** A scaled point's height is the mean of its coordinates. Its place is the point less its height on every axis. */
export function heightOf(point: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < point.length; axis++) sum += point[axis];
  return sum / point.length;
}

/** A Gaussian process for the front's height at each place. `predictAt` sets `height` and `sd`, and allocates nothing. */
export class GaussianProcess {
  height = 0;
  /** The standard deviation of the height. */
  sd = 0;
  private readonly size: number;
  private readonly prior: number;
  private readonly places: Float64Array;
  /** The Cholesky factor of the observations' covariance, and their heights solved by it. */
  private readonly factor: Float64Array;
  private readonly residuals: Float64Array;
  /** Of the last prediction: the place, its distances and their exponentials, and its covariances solved by the factor. */
  private readonly place: Float64Array;
  private readonly distances: Float64Array;
  private readonly decays: Float64Array;
  private readonly solved: Float64Array;
  private readonly pulls: Float64Array;
  /** How many observations the last prediction used. */
  private count = -1;

  constructor(observations: readonly Observation[]) {
    const size = observations.length;
    const k = observations[0].point.length;
    this.size = size;
    this.prior = heightOf(observations.map(({ point }) => heightOf(point)));
    this.places = new Float64Array(size * k);
    this.factor = new Float64Array(size * size);
    this.residuals = new Float64Array(size);
    this.place = new Float64Array(k);
    this.distances = new Float64Array(size);
    this.decays = new Float64Array(size);
    this.solved = new Float64Array(size);
    this.pulls = new Float64Array(size);
    // A row of the factor is the prediction of that observation from those before it.
    observations.forEach(({ point, extraNoise }, row) => {
      this.predictAt(point, row);
      const spread = Math.hypot(this.sd, extraNoise, NOISE);
      this.places.set(this.place, row * k);
      this.factor.set(this.solved, row * size);
      this.factor[row * size + row] = spread;
      this.residuals[row] = (heightOf(point) - this.height) / spread;
    });
  }

  /** Predicts the height at a point's place from the first `count` observations. Repeating the last call is free. */
  predictAt(point: Vector, count = this.size): this {
    const { size, place, places, factor, distances, decays, solved, residuals } = this;
    const k = place.length;
    const own = heightOf(point);
    let isRepeat = count === this.count;
    for (let axis = 0; axis < k; axis++) {
      isRepeat &&= place[axis] === point[axis] - own;
      place[axis] = point[axis] - own;
    }
    if (isRepeat) return this;
    this.count = count;
    const common = SPREAD.common ** 2;
    const local = SPREAD.local ** 2;
    let height = this.prior;
    let variance = common + local;
    // In three passes no row waits for the one before it until the last, which makes a prediction a third faster.
    for (let row = 0; row < count; row++) {
      let squared = 0;
      for (let axis = 0, at = row * k; axis < k; axis++, at++) {
        const gap = place[axis] - places[at];
        squared += gap * gap;
      }
      distances[row] = DECAY * Math.sqrt(squared);
    }
    for (let row = 0; row < count; row++) decays[row] = Math.exp(-distances[row]);
    for (let row = 0; row < count; row++) {
      let left = common + local * (1 + distances[row]) * decays[row];
      for (let column = 0, at = row * size; column < row; column++, at++) left -= factor[at] * solved[column];
      left /= factor[row * size + row];
      solved[row] = left;
      height += left * residuals[row];
      variance -= left * left;
    }
    this.height = height;
    this.sd = Math.sqrt(Math.max(0, variance));
    return this;
  }

  /** Fills `slope` with the gradient of `height − kappa × sd` at the last prediction. */
  slope(kappa: number, slope: Float64Array): void {
    const { size, factor, place, places, solved, pulls } = this;
    const k = place.length;
    const lean = kappa / Math.max(this.sd, 1e-9);
    for (let row = 0; row < size; row++) pulls[row] = this.residuals[row] + lean * solved[row];
    for (let axis = 0; axis < k; axis++) slope[axis] = 0;
    for (let row = size - 1; row >= 0; row--) {
      const pull = pulls[row] / factor[row * size + row];
      for (let column = 0; column < row; column++) pulls[column] -= pull * factor[row * size + column];
      const towards = pull * (SPREAD.local * DECAY) ** 2 * this.decays[row];
      for (let axis = 0; axis < k; axis++) slope[axis] += towards * (places[row * k + axis] - place[axis]);
    }
  }
}
