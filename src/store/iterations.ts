import type { Box } from "../adm/box.js";
import type { Change } from "../adm/context.js";
import type { Preference } from "../api/sessions.js";
import type { IterationRecord } from "../run/state.js";
import type { DetailTable } from "./details.js";
import type { Field } from "./packed-details.js";
import { fromBlob, fromJson, type Statements, toBlob, toJson } from "./statements.js";

/** What it did to the context is read apart, for all iterations at once. */
export type StoredIteration = Omit<IterationRecord, "change">;

/** An iteration without its details: neither it nor the solutions that it names have variables or attributes. */
export type BareIteration = Omit<StoredIteration, "variables" | "attributes">;

/** The figures of one iteration of a run. */
export interface StoredStep {
  score: number | null;
  poolSize: number;
  evaluations: number | null;
  truncated: number;
  /** How many rows were sent. */
  rows: number;
  phase: Preference["phase"] | null;
  /** The codes of its warnings, with commas between. */
  warnings: string | null;
}

/** What was asked for in an iteration, and what came. */
export type StoredExchange = Pick<BareIteration, "solutions"> & Pick<Preference, "aspiration" | "reservation">;

interface IterationRow {
  preference: string;
  solutions: Buffer;
  evaluations: number | null;
  score: number | null;
  bestEvaluated: number | null;
  poolSize: number;
  answer: string;
}

const PREFERENCE = `coalesce(opening, (SELECT answer -> '$.standing.preference' FROM iterations before
  WHERE before.session = i.session AND before.number = i.number - 1))`;
const ONE = "FROM iterations i WHERE session = ? AND number = ?";

export class IterationTable {
  constructor(
    private readonly sql: Statements,
    private readonly details: DetailTable,
  ) {}

  bare(session: number, number: number): BareIteration | undefined {
    const sql = `SELECT ${PREFERENCE} AS preference, solutions, evaluations, score, best_evaluated AS bestEvaluated,
      pool_size AS poolSize, answer ${ONE}`;
    const row = this.sql.one<IterationRow>(sql, session, number);
    return (
      row && {
        number,
        preference: JSON.parse(row.preference),
        solutions: fromBlob(row.solutions),
        evaluations: row.evaluations ?? undefined,
        score: row.score ?? undefined,
        bestEvaluated: row.bestEvaluated ?? undefined,
        poolSize: row.poolSize,
        answer: JSON.parse(row.answer),
      }
    );
  }

  /** With all its details parsed, which can be tens of megabytes. */
  one(session: number, number: number): StoredIteration | undefined {
    const bare = this.bare(session, number);
    if (!bare) return undefined;
    const { details } = this;
    const count = bare.solutions.length / bare.preference.aspiration.length;
    const rows = <Value>(field: Field): Value[] | undefined =>
      details.size(session, number, field, 0) === 0
        ? undefined
        : Array.from({ length: count }, (_, row) => details.value(session, number, field, row) as Value);
    const asked = details.fill(session, { status: "active", preference: bare.preference }, Infinity);
    return {
      ...bare,
      preference: asked.preference as Preference,
      variables: rows("variables"),
      attributes: rows("attributes"),
      answer: { ...bare.answer, standing: details.fill(session, bare.answer.standing, Infinity) },
    };
  }

  steps(session: number, k: number): StoredStep[] {
    return this.sql.all(
      `SELECT score, pool_size AS poolSize, evaluations, truncated,
         CAST(length(solutions) / 8 / ? AS INTEGER) AS rows, phase, warnings
       FROM iterations WHERE session = ? ORDER BY number`,
      k,
      session,
    );
  }

  exchange(session: number, number: number): StoredExchange {
    const sql = `SELECT json_extract(${PREFERENCE}, '$.aspiration', '$.reservation') AS levels, solutions ${ONE}`;
    const [row] = this.sql.all<{ levels: string; solutions: Buffer }>(sql, session, number);
    const [aspiration, reservation] = JSON.parse(row.levels);
    return { aspiration, reservation: reservation ?? undefined, solutions: fromBlob(row.solutions) };
  }

  /** What iterations 1 to `last` did to the context. */
  changes(session: number, last: number): Change[] {
    const rows = this.sql.all<{ entered: Buffer; withdrawn: string; explored: string | null; forgets: number }>(
      "SELECT entered, withdrawn, explored, forgets FROM iterations WHERE session = ? AND number <= ? ORDER BY number",
      session,
      last,
    );
    return rows.map((row) => ({
      entered: fromBlob(row.entered),
      withdrawn: JSON.parse(row.withdrawn),
      explored: fromJson<Box>(row.explored),
      forgets: row.forgets === 1,
    }));
  }

  insert(session: number, columns: unknown[]): void {
    this.sql.run(
      `INSERT INTO iterations (session, number, score, pool_size, evaluations, truncated, phase, warnings, opening,
         answer, explored, forgets, withdrawn, entered, solutions, best_evaluated) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      session,
      ...columns,
    );
  }
}

/** In the order of `insert`. */
export function columnsOf(iteration: IterationRecord): unknown[] {
  const { number, preference, answer, change } = iteration;
  return [
    number,
    iteration.score,
    iteration.poolSize,
    iteration.evaluations,
    preference.truncated ? 1 : 0,
    preference.phase,
    answer.warnings.map(({ code }) => code).join() || null,
    number === 1 ? JSON.stringify(preference) : null,
    JSON.stringify(answer),
    toJson(change.explored),
    change.forgets ? 1 : 0,
    JSON.stringify(change.withdrawn),
    toBlob(change.entered),
    toBlob(iteration.solutions),
    iteration.bestEvaluated,
  ];
}
