import type { Box } from "../box.js";
import { compareLexicographically, type Vector } from "../space.js";

export interface RankedBox extends Box {
  point: number[];
  score: number;
}

/** The best boxes so far, best first: by score, and among equals by the lexicographically smallest point. */
export class Shortlist {
  readonly boxes: RankedBox[] = [];
  /** No box with a lower score can join. */
  bar = -Infinity;

  constructor(
    private readonly limit: number,
    private readonly tie: number,
  ) {}

  /** Whether a box with this score and point would join. If not, no box whose point is worse on every axis would. */
  admits(score: number, point: Vector): boolean {
    if (score < this.bar) return false;
    return this.boxes.length < this.limit || this.compare(score, point, this.boxes[this.limit - 1]) < 0;
  }

  add(box: RankedBox): void {
    let place = this.boxes.length;
    while (place > 0 && this.compare(box.score, box.point, this.boxes[place - 1]) < 0) place--;
    // The search can reach one box through several windows.
    if (place > 0 && compareLexicographically(box.point, this.boxes[place - 1].point) === 0) return;
    this.boxes.splice(place, 0, box);
    if (this.boxes.length > this.limit) this.boxes.pop();
    if (this.boxes.length === this.limit) this.bar = this.boxes[this.limit - 1].score - this.tie;
  }

  private compare(score: number, point: Vector, other: RankedBox): number {
    return Math.abs(score - other.score) > this.tie
      ? other.score - score
      : compareLexicographically(point, other.point);
  }
}
