export type Sense = "min" | "max";
export type Vector = ArrayLike<number>;

export interface SpaceSettings {
  ideal: number[];
  nadir: number[];
  objectives: { sense: Sense }[];
  tolerance: number;
}

/** The objective space, in the user's units, with every objective minimised. */
export class Space {
  readonly k: number;
  readonly tolerance: number;
  readonly ideal: Float64Array;
  readonly nadir: Float64Array;
  readonly range: Float64Array;
  private readonly signs: number[];

  constructor(settings: SpaceSettings) {
    this.k = settings.ideal.length;
    this.tolerance = settings.tolerance;
    this.signs = settings.objectives.map(({ sense }) => (sense === "max" ? -1 : 1));
    this.ideal = new Float64Array(this.flip(settings.ideal));
    this.nadir = new Float64Array(this.flip(settings.nadir));
    this.range = this.ideal.map((ideal, axis) => this.nadir[axis] - ideal);
  }

  /** Negates the maximised objectives: from the user's signs to minimisation, or back. Adding 0 removes −0. */
  flip(vector: Vector, offset = 0): number[] {
    return this.signs.map((sign, axis) => sign * vector[offset + axis] + 0);
  }

  /** 0 at the ideal and 1 at the nadir. */
  scale(axis: number, coordinate: number): number {
    return (coordinate - this.ideal[axis]) / this.range[axis];
  }

  unscale(axis: number, scaled: number): number {
    return scaled === 1 ? this.nadir[axis] : this.ideal[axis] + scaled * this.range[axis];
  }
}

/** Shares of a range, and values, that differ by less than this differ only by rounding. */
export const ROUNDING = 1e-12;

/** Negative when `a` comes first in lexicographic order. */
export function compareLexicographically(a: Vector, b: Vector): number {
  for (let axis = 0; axis < a.length; axis++) {
    if (a[axis] !== b[axis]) return a[axis] - b[axis];
  }
  return 0;
}
