import { isDeepStrictEqual } from "node:util";
import type { Solution } from "../api/sessions.js";
import type { RunStatus } from "../run/state.js";
import type { Details, Field, Part } from "./packed-details.js";
import { FIELDS, OF_SOLUTIONS, partsOf, rowOf, weightOf } from "./packed-details.js";
import type { Statements } from "./statements.js";

/** A standing holds a detail up to this size itself. */
const SMALL_BYTES = 2 ** 14;

const OF_ROW = `FROM bundles b JOIN details ON bundle = b.key
  WHERE session = ? AND iteration = ? AND field = ? AND row = ?`;

export class DetailTable {
  constructor(private readonly sql: Statements) {}

  /** The JSON of one row, a part at a time; undefined if the iteration has no such detail. */
  row(session: number, iteration: number, field: Field, row: number): Iterable<Uint8Array> | undefined {
    const read = (part: number): { json: Buffer; isLast: number } | undefined =>
      this.sql.one(
        `SELECT json, NOT EXISTS (SELECT 1 FROM details n WHERE (n.bundle, n.field, n.row, n.part) =
           (details.bundle, details.field, details.row, details.part + 1)) AS isLast ${OF_ROW} AND part = ?`,
        session,
        iteration,
        FIELDS.indexOf(field),
        row,
        part,
      );
    const first = read(0);
    if (!first || first.isLast) return first && [first.json];
    return (function* () {
      for (let part = 0, next = read(0); next; next = read(++part)) yield next.json;
    })();
  }

  /** The length of that JSON in bytes; 0 if there is none. */
  size(session: number, iteration: number, field: Field, row: number): number {
    return this.sql.count(`SELECT total(length(json)) ${OF_ROW}`, session, iteration, FIELDS.indexOf(field), row);
  }

  value<Value>(session: number, iteration: number, field: Field, row: number): Value | undefined {
    const parts = this.row(session, iteration, field, row);
    return parts && JSON.parse(Buffer.concat([...parts]).toString());
  }

  /** The standing with the details that it lacks, each up to `most` bytes. If one is larger, `omitsLargeFields` is set. */
  fill(session: number, standing: RunStatus, most = SMALL_BYTES): RunStatus {
    if (!this.sql.one("SELECT 1 FROM bundles WHERE session = ? LIMIT 1", session)) return standing;
    let omitsLargeFields: true | undefined;
    const detail = <Value>(iteration: number, field: Field, row: number): Value | undefined => {
      const size = this.size(session, iteration, field, row);
      if (size > most) omitsLargeFields = true;
      return size > 0 && size <= most ? this.value(session, iteration, field, row) : undefined;
    };
    const filled = (solution: Solution): Solution => ({
      ...solution,
      variables: solution.variables ?? detail(solution.iteration, "variables", solution.index),
      attributes: solution.attributes ?? detail(solution.iteration, "attributes", solution.index),
    });
    const preference = standing.preference && { ...standing.preference };
    if (preference?.current) preference.current = filled(preference.current);
    if (preference) preference.preferredSolutions ??= detail(preference.iteration - 1, "preferredSolutions", 0);
    const best = standing.best && filled(standing.best);
    return { ...standing, preference, best, omitsLargeFields };
  }

  /** Whether a stored iteration, which has as many solutions, has these details. The order of keys does not matter. */
  match(session: number, iteration: number, details: Details): boolean {
    return OF_SOLUTIONS.every((field) => {
      const sent = details[field];
      if (!sent) return this.size(session, iteration, field, 0) === 0;
      return sent.ends.every((_, row) => {
        const sentRow = rowOf(sent, row);
        if (sentRow.length !== this.size(session, iteration, field, row)) return false;
        const stored = Buffer.concat([...(this.row(session, iteration, field, row) ?? [])]);
        return (
          sentRow.equals(stored) || isDeepStrictEqual(JSON.parse(sentRow.toString()), JSON.parse(stored.toString()))
        );
      });
    });
  }

  insert(session: number, iteration: number, details: Details): void {
    const bundle = weightOf(details) > 0 ? this.writeAhead(session, partsOf(details)) : details.bundle;
    if (bundle !== undefined) this.sql.run("UPDATE bundles SET iteration = ? WHERE key = ?", iteration, bundle);
  }

  /** Adds to a bundle, or to a new one, and returns it. Nothing sees it until `insert` gives it to an iteration. */
  writeAhead(session: number, parts: Iterable<Part>, bundle?: number): number {
    const key = bundle ?? Number(this.sql.run("INSERT INTO bundles (session) VALUES (?)", session).lastInsertRowid);
    for (const { field, row, part, json } of parts)
      this.sql.run("INSERT INTO details VALUES (?, ?, ?, ?, ?)", key, FIELDS.indexOf(field), row, part, json);
    return key;
  }

  unfinished(): number[] {
    return this.sql.all<{ key: number }>("SELECT key FROM bundles WHERE iteration IS NULL").map(({ key }) => key);
  }

  /** Removes a little of a bundle that will never be closed. Returns whether it is gone. */
  removeSome(bundle: number): boolean {
    const some = `DELETE FROM details WHERE rowid IN (SELECT d.rowid FROM bundles b JOIN details d ON bundle = b.key
      WHERE b.key = ? AND iteration IS NULL LIMIT 200)`;
    if (this.sql.run(some, bundle).changes > 0) return false;
    this.sql.run("DELETE FROM bundles WHERE key = ? AND iteration IS NULL", bundle);
    return true;
  }
}
