import { isDeepStrictEqual } from "node:util";
import type { IterationRequest } from "../api/sessions.js";
import { movable } from "../api/work.js";
import { flatten } from "../run/rows.js";
import { type Details, OF_SOLUTIONS, type PackedRows } from "../store/details.js";
import type { Tables } from "../store/store.js";

/** An iteration's request, in a few flat arrays however large it is. */
export interface Content {
  /** As sent, row after row. */
  solutions: Float64Array;
  evaluations?: number;
  details: Details;
}

export function contentOf({ solutions, variables, attributes, evaluations }: IterationRequest, k: number): Content {
  return {
    solutions: flatten(solutions, k),
    evaluations,
    details: { variables: variables && packed(variables), attributes: attributes && packed(attributes) },
  };
}

export function packed(rows: readonly unknown[]): PackedRows {
  const texts = rows.map((row) => JSON.stringify(row));
  let length = 0;
  const ends = Uint32Array.from(texts, (text) => {
    length += Buffer.byteLength(text);
    return length;
  });
  const bytes = Buffer.allocUnsafe(length);
  for (const [row, text] of texts.entries()) bytes.write(text, ends[row - 1] ?? 0);
  return { bytes, ends };
}

export function rowOf({ bytes, ends }: PackedRows, row: number): Buffer {
  const start = ends[row - 1] ?? 0;
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, ends[row] - start);
}

export function buffersOf({ variables, attributes }: Details): ArrayBuffer[] {
  return movable(variables?.bytes, attributes?.bytes);
}

/** Whether handling them may take more than a few milliseconds. */
export function areLarge(details: Details): boolean {
  return Object.values(details).some((rows) => rows && (rows.bytes.length > 2 ** 17 || rows.ends.length > 500));
}

/** Whether a stored iteration, which has as many solutions, has these details. The order of keys does not matter. */
export function hasDetails({ iterations }: Tables, session: number, number: number, details: Details): boolean {
  return OF_SOLUTIONS.every((field) => {
    const sent = details[field];
    const sizeOf = (row: number): number => iterations.details.size(session, number, field, row);
    if (!sent?.ends.length) return sizeOf(0) === 0;
    return sent.ends.every((_, row) => {
      const own = rowOf(sent, row);
      if (own.length !== sizeOf(row)) return false;
      const stored = Buffer.concat([...(iterations.details.row(session, number, field, row) ?? [])]);
      return own.equals(stored) || isDeepStrictEqual(JSON.parse(own.toString()), JSON.parse(stored.toString()));
    });
  });
}
