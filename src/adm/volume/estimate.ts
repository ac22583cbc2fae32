import { type Box, liesInAny } from "../box.js";
import type { Pool } from "../pool.js";
import { randomFor } from "../random.js";
import type { Space } from "../space.js";

/** The comparisons of a sample with a vertex that an estimate may take, within the bounds on its samples. */
const SAMPLING_WORK = 5_000_000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [2_000, 50_000];

/**
 * Plain Monte Carlo for the region of one pool, as its explored boxes grow in number. Every iteration of a session
 * draws the same points, so its curve is smooth.
 */
export class EstimatedShare {
  /** The samples that lie in the region so far, in the order drawn. */
  private inside?: { sample: number; point: number[] }[];
  private counted = 0;

  constructor(
    private readonly space: Space,
    private readonly pool: Pool,
    private readonly seed: number,
  ) {}

  /** `explored` must start with the boxes of the previous call. */
  without(explored: readonly Box[]): { share: number; error: number } {
    const affordable = Math.round(SAMPLING_WORK / (1 + this.pool.size + explored.length));
    const samples = Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, affordable));
    const fresh = explored.slice(this.counted);
    this.counted = explored.length;
    this.inside = (this.inside ?? this.draw(samples)).filter(
      ({ sample, point }) => sample < samples && !liesInAny(point, point, fresh),
    );
    // Two more points on either side (Agresti and Coull 1998) keep the error from vanishing when all points agree.
    const adjusted = (this.inside.length + 2) / (samples + 4);
    return { share: this.inside.length / samples, error: Math.sqrt((adjusted * (1 - adjusted)) / (samples + 4)) };
  }

  private draw(samples: number): { sample: number; point: number[] }[] {
    const { space, pool } = this;
    const random = randomFor(this.seed, "volume");
    const point = Array.from(space.ideal);
    const inside = [];
    for (let sample = 0; sample < samples; sample++) {
      for (let axis = 0; axis < space.k; axis++) point[axis] = space.unscale(axis, random());
      if (!pool.cuts({ lo: point, hi: point })) inside.push({ sample, point: point.slice() });
    }
    return inside;
  }
}
