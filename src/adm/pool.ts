import { type Box, isAbove, isBelow } from "./box.js";
import type { Vector } from "./space.js";

const HEADER = 2;

/**
 * The solutions that still stand, in order of arrival, as one flat array that can be stored or sent to a thread as
 * it is. A record is the origin, then the vertex (snapped), then the solution as sent; both are minimised.
 */
export class Pool {
  readonly stride: number;
  readonly size: number;

  constructor(
    readonly k: number,
    readonly records: Float64Array = new Float64Array(0),
  ) {
    this.stride = HEADER + 2 * k;
    this.size = records.length / this.stride;
  }

  /** Where a solution came from: its iteration (from 1) and its row there (from 0). */
  origin(member: number): { iteration: number; index: number } {
    return { iteration: this.records[member * this.stride], index: this.records[member * this.stride + 1] };
  }

  /** A number that names the solution for good, whatever is withdrawn before it. */
  key(member: number): number {
    return this.records[member * this.stride] * 2 ** 32 + this.records[member * this.stride + 1];
  }

  vertexOffset(member: number): number {
    return member * this.stride + HEADER;
  }

  sentOffset(member: number): number {
    return member * this.stride + HEADER + this.k;
  }

  vertex(member: number): Float64Array {
    return this.records.subarray(this.vertexOffset(member), this.sentOffset(member));
  }

  sent(member: number): Float64Array {
    return this.records.subarray(this.sentOffset(member), (member + 1) * this.stride);
  }

  cuts(box: Box): boolean {
    for (let member = 0; member < this.size; member++) {
      const offset = this.vertexOffset(member);
      if (isBelow(box.lo, this.records, offset) || isAbove(box.hi, this.records, offset)) return true;
    }
    return false;
  }

  /** Whether some member is better than `corner` on every axis. */
  beats(corner: Vector): boolean {
    for (let member = 0; member < this.size; member++) {
      if (isAbove(corner, this.records, this.vertexOffset(member))) return true;
    }
    return false;
  }

  /** The pool of the members that pass `test`. */
  filter(test: (member: number) => boolean): Pool {
    const kept = new Float64Array(this.records.length);
    let end = 0;
    for (let member = 0; member < this.size; member++) {
      if (!test(member)) continue;
      for (let field = 0; field < this.stride; field++) kept[end++] = this.records[member * this.stride + field];
    }
    return new Pool(this.k, kept.subarray(0, end));
  }
}
