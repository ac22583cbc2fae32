import type { Context } from "../context.js";
import type { Space } from "../space.js";
import { EstimatedShare } from "./estimate.js";
import { DisjointParts, ExactShare } from "./exact.js";
import { WorkLimitReached, WorkMeter } from "./hypervolume.js";

/** The potential region's share of [ideal, nadir], with a standard error only where it is an estimate. */
export interface RegionShare {
  share: number;
  error?: number;
}

const EXACT_WORK = 20_000_000;
/** For the sizes at which the volume is documented to be exact. */
const GENEROUS_WORK = 2_000_000_000;

/** Measures the contexts of one session in order. An iteration that leaves the pool alone costs only its new box. */
export class RegionShares {
  private readonly parts = new DisjointParts();
  private previous?: Context;
  private exact?: ExactShare;
  private estimate?: EstimatedShare;

  constructor(
    private readonly space: Space,
    private readonly seed: number,
  ) {}

  of(context: Context): RegionShare {
    const { previous } = this;
    const last = (previous?.explored.length ?? 0) - 1;
    if (context.pool !== previous?.pool || context.explored[last] !== previous.explored[last]) {
      this.exact = undefined;
      this.estimate = undefined;
    }
    this.previous = context;
    const measured = this.measure(context);
    // Nothing is known of the front while no solution is inside the box, however little is left to ask about.
    const hasRunOut = measured.share === 0 || context.hasForgotten;
    return hasRunOut && !context.pool.beats(this.space.nadir) ? { share: 1 } : measured;
  }

  private measure({ pool, explored }: Context): RegionShare {
    const { space } = this;
    if (this.estimate) return this.estimate.without(explored);
    const promised = space.k <= 3 || (space.k <= 6 && pool.size <= 200);
    try {
      this.exact ??= new ExactShare(space, pool, new WorkMeter(promised ? GENEROUS_WORK : EXACT_WORK), this.parts);
      return { share: this.exact.without(explored) };
    } catch (error) {
      if (!(error instanceof WorkLimitReached)) throw error;
      this.estimate = new EstimatedShare(space, pool, this.seed);
      return this.estimate.without(explored);
    }
  }
}

/** A share in the user's units; undefined where that is too large or too small for a double. */
export function inUserUnits(space: Space, share: number): number | undefined {
  if (share === 0) return 0;
  const direct = space.range.reduce((volume, range) => volume * range, share);
  const byLogarithms = Math.exp(space.range.reduce((sum, range) => sum + Math.log(range), Math.log(share)));
  if (!(byLogarithms > 1e-300 && byLogarithms < Infinity)) return undefined;
  // The direct product keeps more digits, unless it left the range of a double on the way.
  return Math.abs(direct / byLogarithms - 1) < 1e-9 ? direct : byLogarithms;
}
