import type { Closeness } from "../indicators/track.js";
import type { Statements } from "./statements.js";

export interface StoredCloseness extends Closeness {
  session: number;
  iteration: number;
}

type Row = { iteration: number; estimated: number } & Record<"phi" | "rIgd" | "rHv", number | null>;

/** An entry that was computed before the study's front was known does not count. Only such an entry has no R-HV. */
const IS_CURRENT = "(r_hv IS NOT NULL OR NOT @hasFront)";

export class ClosenessTable {
  constructor(private readonly sql: Statements) {}

  of(session: number, hasFront: boolean): Map<number, Closeness> {
    const rows = this.sql.all<Row>(
      `SELECT iteration, phi, r_igd AS rIgd, r_hv AS rHv, estimated FROM closeness WHERE session = @session AND ${IS_CURRENT}`,
      { session, hasFront: +hasFront },
    );
    return new Map(
      rows.map(({ iteration, phi, rIgd, rHv, estimated }) => [
        iteration,
        { phi: phi ?? undefined, rIgd: rIgd ?? undefined, rHv: rHv ?? undefined, isEstimate: estimated === 1 },
      ]),
    );
  }

  /** The iterations of finished runs, within the horizon, that have no entry yet. Work is dealt to `hands` by session. */
  missing(
    scope: { study: number; horizon: number; hasFront: boolean },
    hand: number,
    hands: number,
  ): { session: number; iteration: number }[] {
    return this.sql.all(
      `SELECT s.key AS session, i.number AS iteration FROM sessions s JOIN iterations i ON i.session = s.key
       WHERE s.study = @study AND s.status = 'finished' AND i.number <= @horizon AND s.key % @hands = @hand
         AND NOT EXISTS (SELECT 1 FROM closeness c WHERE c.session = s.key AND c.iteration = i.number AND ${IS_CURRENT})
       LIMIT 20000`,
      { ...scope, hasFront: +scope.hasFront, hand, hands },
    );
  }

  /** Skips an entry whose session was deleted meanwhile. */
  insert({ session, iteration, phi, rIgd, rHv, isEstimate }: StoredCloseness): void {
    const sql = "INSERT OR REPLACE INTO closeness SELECT key, ?, ?, ?, ?, ? FROM sessions WHERE key = ?";
    this.sql.run(sql, iteration, phi, rIgd, rHv, +isEstimate, session);
  }
}
