import { isAbove, isBelow } from "../box.js";
import type { Pool } from "../pool.js";
import type { Space } from "../space.js";
import { firstAxis, NONE, type Node, type StackRange } from "./node.js";

/** The tree of boxes that the pool's vertices cut out of [ideal, nadir]. It is walked, and never built. */
export class Tree {
  readonly k: number;
  readonly vertices: Float64Array;
  /** Holds the lists of every node on the path from the root; a child shares the lists that it does not change. */
  stack: Int32Array;
  /** Counts the vertices looked at. */
  work = 0;
  private readonly allAxes: number;

  constructor(
    private readonly space: Space,
    private readonly pool: Pool,
  ) {
    this.k = space.k;
    this.allAxes = (-1 >>> (32 - space.k)) | 0;
    this.vertices = pool.records;
    this.stack = new Int32Array(8 * pool.size);
  }

  initRoot(root: Node): void {
    const { ideal, nadir } = this.space;
    root.lo.set(ideal);
    root.floor.set(ideal);
    root.hi.set(nadir);
    root.ceiling.set(nadir);
    root.cutter = NONE;
    root.suppliers.fill(NONE);
    root.stale = this.allAxes;
    root.raised = 0;
    root.top = 0;
    this.list(root, root.aboveLo, isBelow, root.lo);
    this.list(root, root.belowHi, isAbove, root.hi);
  }

  /**
   * Follows the tree down for as long as the window lies on one side of the cutter on every axis. Ends with a cutter
   * that divides the window, or with none at a leaf. Returns false if the box falls into a vertex's cone.
   */
  descend(node: Node): boolean {
    const { vertices } = this;
    const { lo, hi, floor, ceiling } = node;
    let loMoved = 0;
    let hiMoved = 0;
    for (;;) {
      const cutter = node.cutter;
      if (cutter !== NONE) {
        for (let open = node.open; open !== 0; open &= open - 1) {
          const axis = firstAxis(open);
          const level = vertices[cutter + axis];
          if (level <= floor[axis]) {
            lo[axis] = level;
            loMoved |= 1 << axis;
            node.above |= 1 << axis;
          } else if (level >= ceiling[axis]) {
            hi[axis] = level;
            hiMoved |= 1 << axis;
          } else continue;
          node.open ^= 1 << axis;
        }
        if (node.open !== 0) break;
        if (node.above === 0 || node.above === this.allAxes) return false;
      }
      node.cutter = this.takeNextCutter(node);
      if (node.cutter === NONE) return true;
      node.above = this.axesNotAbove(node.cutter, lo);
      node.open = this.axesBetween(node.cutter, lo, hi);
    }
    this.narrow(node, node.aboveLo, lo, loMoved, 1);
    this.narrow(node, node.belowHi, hi, hiMoved, -1);
    this.checkSuppliers(node, loMoved, hiMoved);
    return true;
  }

  /**
   * Every leaf is below each vertex on some axis. Where the floor leaves a vertex just one such axis, the ceiling drops
   * to it; where it leaves none, this returns false. It pays only for long lists, which the tree would walk one by one.
   */
  avoidUpperCones({ floor, ceiling, belowHi }: Node): boolean {
    if (belowHi.length <= 64) return true;
    const { vertices, stack } = this;
    this.work += 2 * belowHi.length;
    for (let place = belowHi.start; place < belowHi.end; place++) {
      const vertex = stack[place];
      let ways = 0;
      for (let axis = 0; axis < this.k; axis++) ways |= +(vertices[vertex + axis] > floor[axis]) << axis;
      if (ways === 0) return false;
      if ((ways & (ways - 1)) !== 0) continue;
      const axis = firstAxis(ways);
      ceiling[axis] = Math.min(ceiling[axis], vertices[vertex + axis]);
    }
    return true;
  }

  /** The lowest level above the floor at which the box may yet be split: no leaf's `hi` is lower. */
  lowestHi(node: Node, axis: number): number {
    const { vertices, stack } = this;
    const { aboveLo, belowHi } = node;
    const floor = node.floor[axis];
    let lowest = node.hi[axis];
    let supplier = NONE;
    if (vertices[node.cutter + axis] > floor && vertices[node.cutter + axis] < lowest) {
      supplier = node.cutter;
      lowest = vertices[supplier + axis];
    }
    for (let place = aboveLo.start, end = aboveLo.end; place < end; place++) {
      const level = vertices[stack[place] + axis];
      if (level < lowest && level > floor) {
        lowest = level;
        supplier = stack[place];
      }
    }
    for (let place = belowHi.start, end = belowHi.end; place < end; place++) {
      const level = vertices[stack[place] + axis];
      if (level < lowest && level > floor) {
        lowest = level;
        supplier = -stack[place];
      }
    }
    this.work += aboveLo.length + belowHi.length;
    node.suppliers[axis] = supplier;
    return lowest;
  }

  /** The axes, as bits, on which the vertex lies strictly between two corners. */
  axesBetween(vertex: number, from: Float64Array, to: Float64Array): number {
    const { k, vertices } = this;
    let axes = 0;
    for (let axis = 0; axis < k; axis++) {
      axes |= (+(vertices[vertex + axis] > from[axis]) & +(vertices[vertex + axis] < to[axis])) << axis;
    }
    return axes;
  }

  private axesNotAbove(vertex: number, corner: Float64Array): number {
    const { k, vertices } = this;
    let axes = 0;
    for (let axis = 0; axis < k; axis++) axes |= +(vertices[vertex + axis] <= corner[axis]) << axis;
    return axes;
  }

  private list(node: Node, range: StackRange, cuts: typeof isBelow, corner: Float64Array): void {
    range.start = node.top;
    for (let member = 0; member < this.pool.size; member++) {
      const vertex = this.pool.vertexOffset(member);
      if (cuts(corner, this.vertices, vertex)) this.stack[node.top++] = vertex;
    }
    range.end = node.top;
    this.work += this.pool.size;
  }

  private takeNextCutter({ lo, hi, aboveLo, belowHi }: Node): number {
    const { vertices, stack } = this;
    const before = aboveLo.start + belowHi.start;
    while (aboveLo.start < aboveLo.end && !isBelow(lo, vertices, stack[aboveLo.start])) aboveLo.start++;
    while (belowHi.start < belowHi.end && !isAbove(hi, vertices, stack[belowHi.start])) belowHi.start++;
    this.work += 3 * (aboveLo.start + belowHi.start - before) + this.k;
    const first = aboveLo.start < aboveLo.end ? stack[aboveLo.start] : vertices.length;
    const second = belowHi.start < belowHi.end ? stack[belowHi.start] : vertices.length;
    const next = Math.min(first, second);
    if (next === vertices.length) return NONE;
    if (first === next) aboveLo.start++;
    if (second === next) belowHi.start++;
    return next;
  }

  /** Keeps the vertices that are still beyond `corner` on the `axes` where it moved: above it for side 1, else below. */
  private narrow(node: Node, range: StackRange, corner: Float64Array, axes: number, side: number): void {
    if (axes === 0 || range.length === 0) return;
    if (node.top + range.length > this.stack.length) this.growStack();
    const { vertices, stack } = this;
    for (let left = axes; left !== 0; left &= left - 1) {
      const axis = firstAxis(left);
      const level = side * corner[axis];
      let kept = node.top;
      for (let place = range.start, end = range.end; place < end; place++) {
        const vertex = stack[place];
        stack[kept] = vertex;
        kept += +(side * vertices[vertex + axis] > level); // without a branch, which would be mispredicted
      }
      this.work += range.length;
      range.start = node.top;
      range.end = kept;
    }
    node.top = range.end;
  }

  private growStack(): void {
    const larger = new Int32Array(2 * this.stack.length);
    larger.set(this.stack);
    this.stack = larger;
  }

  /** Marks the axes whose bound relies on a vertex that is before the cutter or does not cut this box. */
  private checkSuppliers(node: Node, loMoved: number, hiMoved: number): void {
    const { k, vertices } = this;
    const { lo, hi, suppliers, cutter } = node;
    for (let axis = 0; axis < k; axis++) {
      const supplier = suppliers[axis] | 0;
      if (supplier === NONE) continue;
      const vertex = Math.abs(supplier);
      if (vertices[vertex + axis] === hi[axis]) suppliers[axis] = NONE;
      else if (vertex < cutter) node.stale |= 1 << axis;
      else if (vertex > cutter) {
        for (let left = supplier > 0 ? loMoved : hiMoved; left !== 0; left &= left - 1) {
          const moved = firstAxis(left);
          if (supplier > 0 ? vertices[vertex + moved] > lo[moved] : vertices[vertex + moved] < hi[moved]) continue;
          node.stale |= 1 << axis;
          break;
        }
      }
    }
  }
}
