import { firstAxis, NONE, type Node } from "./node.js";
import type { Tree } from "./tree.js";

/** In place of a blocker: one of them cannot be escaped, so the node has no leaf. */
export const DEAD_END = -2;

/** A blocker is branched on before its turn when escaping it leaves less room than this. Found by experiment. */
const TIGHT = 0.35;
/** With more blockers than this it is done more readily: rows that came sorted would be cut off one at a time. */
const CROWD = 128;

/**
 * The vertices that are worse than a node's floor on every axis. A leaf lies in no vertex's cone, so it must escape
 * each of them by being no better on some axis. Branching on the hardest one first finds dead ends early.
 */
export class Blockers {
  /** A node's blockers are the first entries here. Its children only reorder them. */
  private readonly list: Int32Array;
  private readonly inverseWidth: Float64Array;

  constructor(
    private readonly tree: Tree,
    root: Node,
  ) {
    this.list = tree.stack.slice(root.aboveLo.start, root.aboveLo.end);
    this.inverseWidth = new Float64Array(tree.k);
    root.blockers = this.list.length;
  }

  /** The blocker that leaves the least room in the window; NONE if all leave plenty; DEAD_END if one leaves none. */
  tightest(node: Node): number {
    const { list, inverseWidth, tree } = this;
    const { k, vertices } = tree;
    const { floor, ceiling } = node;
    this.dropEscaped(node);
    for (let axis = 0; axis < k; axis++) inverseWidth[axis] = 0.5 / (ceiling[axis] - floor[axis]);
    let tightest = NONE;
    let least = node.blockers > CROWD ? TIGHT * Math.sqrt(node.blockers / CROWD) : TIGHT;
    for (let place = 0, end = node.blockers; place < end; place++) {
      const blocker = list[place];
      let room = 0;
      for (let axis = 0; axis < k && room < least; axis++) {
        const half = (ceiling[axis] - vertices[blocker + axis]) * inverseWidth[axis];
        const share = half + Math.abs(half); // of the window, above the blocker; 0 if none, without a branch
        room += share * share;
      }
      if (!(room < least)) continue;
      if (room === 0 && tree.axesBetween(blocker, floor, ceiling) === 0) return DEAD_END;
      least = room;
      tightest = blocker;
    }
    tree.work += 4 * node.blockers;
    return tightest;
  }

  private dropEscaped(node: Node): void {
    const { list, tree } = this;
    const { vertices } = tree;
    for (; node.raised !== 0; node.raised &= node.raised - 1) {
      const axis = firstAxis(node.raised);
      const floor = node.floor[axis];
      let kept = 0;
      for (let place = 0, end = node.blockers; place < end; place++) {
        const blocker = list[place];
        list[place] = list[kept];
        list[kept] = blocker;
        kept += +(vertices[blocker + axis] > floor);
      }
      tree.work += node.blockers;
      node.blockers = kept;
    }
  }
}
