import { sum } from "../lists.js";
import { movable } from "../work/work.js";

/** What a solution may have beside its objectives. */
export const OF_SOLUTIONS = ["variables", "attributes"] as const;
/** Each is stored under its place in this list. */
export const FIELDS = [...OF_SOLUTIONS, "preferredSolutions"] as const;
export type Field = (typeof FIELDS)[number];

/** The JSON of several rows, end to end. Unlike nested arrays, it passes between threads at the cost of a copy. */
interface PackedRows {
  bytes: Uint8Array;
  ends: Uint32Array;
}

/** The bulky side of an iteration, which no decision depends on. */
export interface Details extends Partial<Record<Field, PackedRows>> {
  /** In place of the fields, where those have been written ahead: the bundle that holds them. */
  bundle?: number;
}

/** A row, or a stretch of a long one. */
export interface Part {
  field: Field;
  row: number;
  part: number;
  json: Uint8Array;
}

const PART_BYTES = 2 ** 18;
/** A row costs about as much to insert as this many bytes. */
const ROW_BYTES = 1000;

export function packDetails(rows: Partial<Record<Field, readonly unknown[]>>): Details {
  const details: Details = {};
  for (const field of FIELDS) if (rows[field]?.length) details[field] = packRows(rows[field]);
  return details;
}

function packRows(rows: readonly unknown[]): PackedRows {
  const texts = rows.map((row) => JSON.stringify(row));
  let length = 0;
  const ends = Uint32Array.from(texts, (text) => {
    length += Buffer.byteLength(text);
    return length;
  });
  // A small buffer from Node's shared pool would take the whole pool along to another thread.
  const bytes = Buffer.allocUnsafeSlow(length);
  for (const [row, text] of texts.entries()) bytes.write(text, ends[row - 1] ?? 0);
  return { bytes, ends };
}

export function rowOf({ bytes, ends }: PackedRows, row: number): Buffer {
  const start = ends[row - 1] ?? 0;
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, ends[row] - start);
}

export function* partsOf(details: Details): Iterable<Part> {
  for (const field of FIELDS) {
    const rows = details[field];
    for (let row = 0; rows && row < rows.ends.length; row++) {
      const json = rowOf(rows, row);
      for (let part = 0; part * PART_BYTES < json.length; part++)
        yield { field, row, part, json: json.subarray(part * PART_BYTES, (part + 1) * PART_BYTES) };
    }
  }
}

/** The work of writing or reading them, counted in bytes. */
export function weightOf(details: Details): number {
  return sum(
    FIELDS.map((field) => (details[field]?.bytes.length ?? 0) + ROW_BYTES * (details[field]?.ends.length ?? 0)),
  );
}

export function buffersOf(details: Details): ArrayBuffer[] {
  return movable(...FIELDS.map((field) => details[field]?.bytes));
}

/** What one write may hold, counted in bytes, so that other requests get their turn between two. */
export const WRITE_BYTES = 2 ** 19;

/** Groups rows for the database into batches that are quick to write. */
export function* inBatches<Item>(items: Iterable<Item>, bytesOf: (item: Item) => number): Iterable<Item[]> {
  let [batch, bytes]: [Item[], number] = [[], 0];
  for (const item of items) {
    if (bytes >= WRITE_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(item);
    bytes += ROW_BYTES + bytesOf(item);
  }
  yield batch;
}
