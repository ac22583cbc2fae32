import type { Details, Field, Part } from "../store/details.js";
import type { Store } from "../store/store.js";
import { rowOf } from "./content.js";

const PART_BYTES = 2 ** 18;
/** What one write may hold. A row costs about as much to insert as this many bytes. */
const WRITE_BYTES = 2 ** 20;
const ROW_BYTES = 1000;

/**
 * Stores an iteration together with its details. Large ones are first written a little at a time, out of sight, so that
 * other requests get their turn; the last write makes all of it visible at once. Each write goes ahead only if
 * `isUnmoved`, and otherwise the result is undefined. `insert` calls `attach` once it has stored the iteration.
 */
export async function writeWithDetails<Result>(
  store: Store,
  session: number,
  details: Details,
  isUnmoved: () => boolean,
  insert: (attach: (iteration: number) => void) => Result,
): Promise<Result | undefined> {
  const table = store.iterations.details;
  let bundle: number | undefined;
  const add = (parts: Part[]): number => {
    const key = bundle ?? table.open(session);
    table.add(key, parts);
    return key;
  };
  let result: Result | undefined;
  try {
    let parts: Part[] = [];
    let bytes = 0;
    for (const part of partsOf(details)) {
      if (bytes >= WRITE_BYTES) {
        const key = await store.write(() => (isUnmoved() ? add(parts) : undefined));
        if (key === undefined) return undefined;
        [bundle, parts, bytes] = [key, [], 0];
      }
      parts.push(part);
      bytes += Math.max(part.json.length, ROW_BYTES);
    }
    const attach = (iteration: number): void => {
      if (parts.length > 0) table.close(add(parts), iteration);
    };
    result = await store.write(() => (isUnmoved() ? insert(attach) : undefined));
    return result;
  } finally {
    if (bundle !== undefined && result === undefined) await removeBundles(store, [bundle]);
  }
}

/** For those that lost a race or were cut off. If this fails too, the next start takes it up. */
export async function removeBundles(store: Store, bundles: readonly number[]): Promise<void> {
  try {
    for (const bundle of bundles) {
      for (let isGone = false; !isGone; ) isGone = await store.write(() => store.iterations.details.removeSome(bundle));
    }
  } catch {
    // Nothing reads an unfinished bundle, so it only takes room.
  }
}

function* partsOf(details: Details): Iterable<Part> {
  for (const field of Object.keys(details) as Field[]) {
    const rows = details[field];
    for (let row = 0; rows && row < rows.ends.length; row++) {
      const json = rowOf(rows, row);
      for (let part = 0; part * PART_BYTES < json.length; part++)
        yield { field, row, part, json: json.subarray(part * PART_BYTES, (part + 1) * PART_BYTES) };
    }
  }
}
