import type { RegionShare } from "../adm/volume/volume.js";
import type { Statements } from "./statements.js";

/** The iterations whose figures of one kind are needed: some of a study's, or some of one session's. */
export interface FigureScope {
  kind: "volume" | "closeness" | "check" | "median" | "chosen" | "projection";
  /** Tells apart figures of one kind that were computed from different knowledge, such as with and without a front. */
  variant?: string;
  study?: number;
  session?: number;
  first?: number;
  last?: number;
  /** `last` takes only each finished run's last iteration in the range, and `own` the finished runs of no baseline. */
  runs: "all" | "finished" | "last" | "own";
}

export interface StoredFigure {
  session: number;
  iteration: number;
  json: string;
}

type Unknown = Omit<StoredFigure, "json">;

function inScope({ session }: FigureScope): string {
  return `FROM sessions s JOIN iterations i ON i.session = s.key
    LEFT JOIN figures f ON f.session = s.key AND f.kind = @name AND f.iteration = i.number
    WHERE ${session === undefined ? "s.study = @study" : "s.key = @session"} AND i.number BETWEEN @first AND @last
      AND (@runs = 'all' OR s.status = 'finished') AND (@runs != 'own' OR NOT s.is_baseline)
      AND (@runs != 'last' OR i.number = min(s.completed, @last))`;
}

function parametersOf(scope: FigureScope): object {
  return { first: 1, last: Number.MAX_SAFE_INTEGER, ...scope, name: nameOf(scope) };
}

function nameOf({ kind, variant }: Pick<FigureScope, "kind" | "variant">): string {
  return variant === undefined ? kind : `${kind} ${variant}`;
}

/** The figures that are slow to compute, each kept for its iteration. */
export class FigureTable {
  constructor(private readonly sql: Statements) {}

  /** Every iteration in the scope, with its figure where that is kept. A run's iterations are together, and in order. */
  all(scope: FigureScope): (Unknown & { json: string | null })[] {
    const order = "ORDER BY s.key, i.number";
    return this.sql.all(
      `SELECT s.key AS session, i.number AS iteration, json ${inScope(scope)} ${order}`,
      parametersOf(scope),
    );
  }

  /** Some of those that have no figure yet, in the same order. Work is dealt to `shards` by session. */
  missing(scope: FigureScope, shard: number, shards: number): Unknown[] {
    return this.sql.all(
      `SELECT s.key AS session, i.number AS iteration ${inScope(scope)} AND json IS NULL AND s.key % @shards = @shard
       ORDER BY s.key, i.number LIMIT 20000`,
      { ...parametersOf(scope), shard, shards },
    );
  }

  /** By iteration. */
  volumesOf(session: number): Map<number, RegionShare> {
    const sql = "SELECT iteration, json FROM figures WHERE session = ? AND kind = 'volume'";
    return new Map(
      this.sql.all<StoredFigure>(sql, session).map(({ iteration, json }) => [iteration, JSON.parse(json)]),
    );
  }

  /** Skips a figure that is kept already, or whose session was deleted meanwhile. */
  insert(scope: FigureScope, { session, iteration, json }: StoredFigure): void {
    const sql = "INSERT OR IGNORE INTO figures SELECT key, ?, ?, ? FROM sessions WHERE key = ?";
    this.sql.run(sql, nameOf(scope), iteration, json, session);
  }
}
