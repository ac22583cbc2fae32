import type { Box } from "./box.js";
import { Levels } from "./levels.js";
import { Pool } from "./pool.js";
import type { Space, Vector } from "./space.js";

/** All that the decision maker has learnt about the Pareto front. */
export interface Context {
  pool: Pool;
  explored: Box[];
  /** Whether the explored boxes have ever been forgotten. */
  hasForgotten?: boolean;
}

/** What one iteration did to the context. */
export interface Change {
  /** The records that joined the pool. */
  entered: Float64Array;
  /** The keys of earlier solutions that left it. */
  withdrawn: number[];
  explored?: Box;
  /** Whether this iteration clears the list of explored boxes. */
  forgets?: boolean;
}

/** The context after `changes`, applied in order to `start`. A pool that they leave alone stays the same object. */
export function applyChanges(start: Context, changes: readonly Change[]): Context {
  let explored = [...start.explored];
  for (const change of changes) {
    if (change.forgets) explored = [];
    if (change.explored) explored.push(change.explored);
  }
  const hasForgotten = start.hasForgotten || changes.some(({ forgets }) => forgets);
  return { pool: poolAfter(start.pool, changes), explored, hasForgotten };
}

function poolAfter(start: Pool, changes: readonly Change[]): Pool {
  // Only an arrival withdraws a member.
  if (changes.every(({ entered }) => entered.length === 0)) return start;
  const parts = [start.records, ...changes.map((change) => change.entered)];
  const records = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    records.set(part, end);
    end += part.length;
  }
  const all = new Pool(start.k, records);
  const withdrawn = new Set(changes.flatMap((change) => change.withdrawn));
  return withdrawn.size === 0 ? all : all.filter((member) => !withdrawn.has(all.key(member)));
}

export function emptyContext(k: number): Context {
  return { pool: new Pool(k), explored: [] };
}

/** Admits one iteration's minimised rows. `asked` is the box that the decision maker asked about, if any. */
export function learn(
  space: Space,
  context: Context,
  iteration: number,
  rows: readonly Vector[],
  asked?: Box,
): { context: Context; change: Change } {
  const change = addRows(space, context.pool, iteration, rows);
  const next = applyChanges(context, [change]);
  if (asked && !next.pool.cuts(asked)) {
    change.explored = asked;
    next.explored.push(asked);
  }
  return { context: next, change };
}

function addRows(space: Space, before: Pool, iteration: number, rows: readonly Vector[]): Change {
  const { k, stride } = before;
  const records = new Float64Array((before.size + rows.length) * stride);
  records.set(before.records);
  const all = new Pool(k, records);
  const gone = new Uint8Array(all.size);
  const levels = knownLevels(space, before, rows.length);
  let size = before.size;

  rows.forEach((row, index) => {
    const vertex = all.vertexOffset(size);
    for (let axis = 0; axis < k; axis++) {
      records[vertex + axis] = levels[axis].snap(row[axis], space.tolerance * space.range[axis]);
      records[vertex + k + axis] = row[axis];
    }
    // No member dominates another, so a row that withdraws one member is not dominated by a later one.
    for (let member = nextComparable(all, size, 0); member < size; member = nextComparable(all, size, member + 1)) {
      if (gone[member]) continue;
      const other = all.vertexOffset(member);
      if (isNoWorse(records, other, vertex, k)) return;
      if (!isNoWorse(records, vertex, other, k)) continue;
      gone[member] = 1;
      for (let axis = 0; axis < k; axis++) levels[axis].remove(records[other + axis]);
    }
    for (let axis = 0; axis < k; axis++) levels[axis].add(records[vertex + axis]);
    records[size * stride] = iteration;
    records[size * stride + 1] = index;
    size++;
  });

  const withdrawn: number[] = [];
  for (let member = 0; member < before.size; member++) if (gone[member]) withdrawn.push(before.key(member));
  const arrivals = new Pool(k, records.subarray(before.records.length, size * stride));
  return { entered: arrivals.filter((member) => !gone[before.size + member]).records, withdrawn };
}

function knownLevels(space: Space, pool: Pool, room: number): Levels[] {
  const capacity = pool.size + 2 + room;
  const storage = new Float64Array(space.k * capacity);
  return [...space.ideal].map((ideal, axis) => {
    const levels = storage.subarray(axis * capacity, (axis + 1) * capacity);
    for (let member = 0; member < pool.size; member++) levels[member] = pool.records[pool.vertexOffset(member) + axis];
    levels[pool.size] = ideal;
    levels[pool.size + 1] = space.nadir[axis];
    return new Levels(levels, pool.size + 2);
  });
}

/**
 * The first member from `from` on that may dominate `own` or be dominated by it, going by three axes; or `own` itself.
 * This is where admitting spends its time, so it compares without branches, which would be mispredicted.
 */
function nextComparable(pool: Pool, own: number, from: number): number {
  const { records, stride } = pool;
  const last = pool.k - 1;
  const x = records[pool.vertexOffset(own)];
  const y = records[pool.vertexOffset(own) + 1];
  const z = records[pool.vertexOffset(own) + last];
  for (let member = from, at = pool.vertexOffset(from); member < own; member++, at += stride) {
    const isBetter = +(x < records[at]) | +(y < records[at + 1]) | +(z < records[at + last]);
    const isWorse = +(x > records[at]) | +(y > records[at + 1]) | +(z > records[at + last]);
    if ((isBetter & isWorse) === 0) return member;
  }
  return own;
}

function isNoWorse(records: Float64Array, a: number, b: number, k: number): boolean {
  for (let axis = 0; axis < k; axis++) if (records[a + axis] > records[b + axis]) return false;
  return true;
}
