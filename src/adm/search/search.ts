import { type Box, liesInAny, pointBetween } from "../box.js";
import type { Context } from "../context.js";
import type { Pool } from "../pool.js";
import type { Vector } from "../space.js";
import type { Valuation } from "../values/valuation.js";
import { Blockers, DEAD_END } from "./blockers.js";
import { firstAxis, NONE, Node } from "./node.js";
import { type RankedBox, Shortlist } from "./shortlist.js";
import { Tree } from "./tree.js";

export interface SearchResult {
  boxes: RankedBox[];
  /** The budget ran out: `boxes` are the best found, and better ones may exist. */
  truncated: boolean;
  work: number;
  /** The points of some other good boxes, as hints for the next search. */
  hints: number[][];
}

/** What visiting a node costs, in vertices looked at. */
const NODE_WORK = 120;
/** Lists longer than this are left alone for as long as there is a blocker to branch on. */
const LONG = 1000;
/** These two keep the call stack and the memory bounded; reaching either truncates the search. */
const MAX_DEPTH = 1500;
const MAX_LISTED = 4_000_000;

/** With fewer objectives, trying hints costs about what it saves. */
const HINTS = { fewestObjectives: 6, count: 8 };

/** Nodes by objective count and depth. Every search overwrites them; they are kept only to save allocating them. */
const scratch: Node[][] = [];

/**
 * The `limit` most promising boxes of the potential region, best first, by branch and bound. The boxes around `hints`
 * are tried first: they cannot change an exact answer, but a good one prunes from the start.
 */
export function bestBoxes(
  valuation: Valuation,
  context: Context,
  optimism: number,
  limit: number,
  budget: number,
  hints: readonly number[][] = [],
): SearchResult {
  return new Search(valuation, context, optimism, limit, budget).run(hints);
}

class Search {
  private readonly k: number;
  private readonly pool: Pool;
  private readonly explored: Box[];
  private readonly tree: Tree;
  private readonly shortlist: Shortlist;
  private readonly runnersUp?: Shortlist;
  private readonly nodes: Node[];
  private readonly blockers: Blockers;
  private truncated = false;

  constructor(
    private readonly valuation: Valuation,
    context: Context,
    private readonly optimism: number,
    limit: number,
    private readonly budget: number,
  ) {
    this.k = valuation.space.k;
    this.pool = context.pool;
    this.explored = context.explored;
    this.tree = new Tree(valuation.space, context.pool);
    this.shortlist = new Shortlist(limit, valuation.tie);
    if (this.k >= HINTS.fewestObjectives) this.runnersUp = new Shortlist(HINTS.count, valuation.tie);
    scratch[this.k] ??= [new Node(this.k)];
    this.nodes = scratch[this.k];
    this.tree.initRoot(this.nodes[0]);
    this.blockers = new Blockers(this.tree, this.nodes[0]);
  }

  run(hints: readonly number[][]): SearchResult {
    for (const hint of hints) this.probe(this.child(0), hint);
    this.visit(0);
    if (this.truncated && this.shortlist.boxes.length === 0) this.probeBesideVertices();
    const next = this.runnersUp?.boxes.map(({ point }) => point) ?? [];
    return { boxes: this.shortlist.boxes, truncated: this.truncated, work: this.tree.work, hints: next };
  }

  private visit(depth: number): void {
    const node = this.nodes[depth];
    for (;;) {
      this.tree.work += NODE_WORK + this.explored.length;
      if (this.tree.work > this.budget || depth > MAX_DEPTH || node.top > MAX_LISTED) {
        this.truncated = true;
        return;
      }
      if (node.raised !== 0 && this.isSettledEarly(depth)) return;
      if (!this.reachBranching(node)) return;
      const score = this.bound(node);
      if (!this.shortlist.admits(score, node.point)) return;
      this.lowerCeiling(node, score);
      const blocker = this.blockers.tightest(node);
      if (blocker === DEAD_END) return;
      const cutterAxes = this.dividedAxes(node, node.cutter);
      if (cutterAxes === 0) continue;
      if (blocker === NONE) {
        const belowIsCone = node.above === 0 && node.open === cutterAxes;
        if (!belowIsCone) this.stayBelow(depth, node.cutter, cutterAxes);
        this.riseAbove(depth, node.cutter, cutterAxes);
        return;
      }
      const escapes = this.dividedAxes(node, blocker);
      if ((escapes & (escapes - 1)) !== 0) {
        this.riseAbove(depth, blocker, escapes);
        return;
      }
      node.raiseFloor(firstAxis(escapes), this.tree.vertices[blocker + firstAxis(escapes)]);
    }
  }

  /** Descending costs a pass over the node's lists. After its floor has risen, less will often do. */
  private isSettledEarly(depth: number): boolean {
    const node = this.nodes[depth];
    if (node.aboveLo.length + node.belowHi.length > LONG) {
      // The floor itself is a bound that needs no list, and blockers halve far sooner than the lists do.
      for (let stale = node.stale; stale !== 0; stale &= stale - 1)
        this.setPoint(node, firstAxis(stale), node.floor[firstAxis(stale)]);
      const score = this.valuation.total(node.terms);
      if (score < this.shortlist.bar) return true;
      this.lowerCeiling(node, score);
      const blocker = this.blockers.tightest(node);
      if (blocker === DEAD_END) return true;
      if (blocker !== NONE) {
        this.riseAbove(depth, blocker, this.dividedAxes(node, blocker));
        return true;
      }
    }
    return this.bound(node) < this.shortlist.bar || !this.tree.avoidUpperCones(node);
  }

  /** Descends as far as the window decides. Returns false, having offered any leaf, if nothing is left to choose. */
  private reachBranching(node: Node): boolean {
    if (!this.tree.descend(node) || liesInAny(node.lo, node.hi, this.explored)) return false;
    if (node.cutter !== NONE) return true;
    const { lo, hi, point } = node;
    for (let axis = 0; axis < this.k; axis++) point[axis] = pointBetween(lo[axis], hi[axis], this.optimism);
    const score = this.valuation.score(point);
    for (const list of [this.shortlist, this.runnersUp]) {
      if (list?.admits(score, point)) list.add({ lo: copyOf(lo), hi: copyOf(hi), point: copyOf(point), score });
    }
    return false;
  }

  /** A score that no leaf of the node exceeds. */
  private bound(node: Node): number {
    for (let stale = node.stale; stale !== 0; stale &= stale - 1) {
      const axis = firstAxis(stale);
      this.setPoint(node, axis, pointBetween(node.floor[axis], this.tree.lowestHi(node, axis), this.optimism));
    }
    node.stale = 0;
    return this.valuation.total(node.terms);
  }

  private setPoint(node: Node, axis: number, coordinate: number): void {
    node.point[axis] = coordinate;
    node.terms[axis] = this.valuation.term(axis, coordinate);
  }

  /** Shuts out the leaves that one bad objective alone would keep off the shortlist. */
  private lowerCeiling({ point, terms, ceiling }: Node, score: number): void {
    const { bar } = this.shortlist;
    if (bar === -Infinity) return;
    for (let axis = 0; axis < this.k; axis++) {
      const limit = this.valuation.limit(axis, point[axis], score, bar, terms);
      if (limit < ceiling[axis] && limit > point[axis]) ceiling[axis] = limit;
    }
  }

  /** The axes, as bits, on which the vertex lies strictly inside the window. */
  private dividedAxes({ floor, ceiling }: Node, vertex: number): number {
    return this.tree.axesBetween(vertex, floor, ceiling);
  }

  /** Visits the part of the window that is below the vertex on all of `axes`. */
  private stayBelow(depth: number, vertex: number, axes: number): void {
    const { ceiling } = this.child(depth);
    for (let left = axes; left !== 0; left &= left - 1) {
      ceiling[firstAxis(left)] = this.tree.vertices[vertex + firstAxis(left)];
    }
    this.visit(depth + 1);
  }

  /** Visits the rest of the window, in one disjoint part for each axis, the roomiest first. */
  private riseAbove(depth: number, vertex: number, axes: number): void {
    const { vertices } = this.tree;
    const { floor, ceiling } = this.nodes[depth];
    for (let left = axes; left !== 0; ) {
      let roomiest = 0;
      let most = -1;
      for (let others = left; others !== 0; others &= others - 1) {
        const axis = firstAxis(others);
        const room = (ceiling[axis] - vertices[vertex + axis]) / (ceiling[axis] - floor[axis]);
        if (room <= most) continue;
        most = room;
        roomiest = axis;
      }
      left ^= 1 << roomiest;
      this.child(depth).raiseFloor(roomiest, vertices[vertex + roomiest]);
      this.visit(depth + 1);
      ceiling[roomiest] = vertices[vertex + roomiest];
    }
  }

  private child(depth: number): Node {
    this.nodes[depth + 1] ??= new Node(this.k);
    return this.nodes[depth + 1].copy(this.nodes[depth]);
  }

  /** Offers the leaf around a point, if there is one: a window of no width leads a root straight to it. */
  private probe(root: Node, point: Vector): void {
    root.floor.set(point);
    root.ceiling.set(point);
    this.reachBranching(root);
  }

  /**
   * For a search that ran out before its first leaf. A point that is a hair worse than a vertex on one axis, and a
   * hair better on the others, lies in no cone.
   */
  private probeBesideVertices(): void {
    const { range, ideal, nadir } = this.valuation.space;
    const end = this.tree.work + this.budget / 4;
    for (let member = this.pool.size - 1; member >= 0 && this.tree.work < end; member--) {
      const beside = this.pool.vertex(member).map((level, axis) => {
        const nudge = 1e-9 * range[axis];
        return Math.max(ideal[axis], Math.min(axis === member % this.k ? level : level - nudge, nadir[axis] - nudge));
      });
      this.tree.initRoot(this.nodes[0]);
      this.probe(this.nodes[0], beside);
    }
  }
}

function copyOf(vector: Float64Array): number[] {
  const copy: number[] = [];
  for (let axis = 0; axis < vector.length; axis++) copy.push(vector[axis]);
  return copy;
}
