import type { RegionShare } from "../adm/volume/volume.js";
import type { Statements } from "./statements.js";

export interface StoredVolume extends RegionShare {
  session: number;
  iteration: number;
}

/** Which volumes a request needs: all of a study's, by its key, or only those at a horizon. */
export interface VolumeScope {
  study: number;
  horizon?: number;
}

export class VolumeTable {
  constructor(private readonly sql: Statements) {}

  of(session: number): Map<number, RegionShare> {
    const sql = "SELECT iteration, share, error FROM volumes WHERE session = ?";
    const rows = this.sql.all<{ iteration: number; share: number; error: number | null }>(sql, session);
    return new Map(rows.map(({ iteration, share, error }) => [iteration, { share, error: error ?? undefined }]));
  }

  /** The iterations in the scope that have no volume yet, by session id. Work is dealt to `shards` by session. */
  missing(scope: VolumeScope, shard: number, shards: number): { id: string; iteration: number }[] {
    return this.sql.all(
      `SELECT s.id, i.number AS iteration FROM sessions s JOIN iterations i ON i.session = s.key
       WHERE s.study = @study AND (@horizon IS NULL OR (s.status = 'finished' AND i.number = min(s.completed, @horizon)))
         AND NOT EXISTS (SELECT 1 FROM studies t WHERE t.key = s.study AND t.state != 'live') AND s.key % @shards = @shard
         AND NOT EXISTS (SELECT 1 FROM volumes v WHERE v.session = s.key AND v.iteration = i.number) LIMIT 20000`,
      { horizon: null, ...scope, shard, shards },
    );
  }

  /** Skips a volume that is known already, or whose session was deleted meanwhile. */
  insert({ session, iteration, share, error }: StoredVolume): void {
    const sql = "INSERT OR IGNORE INTO volumes SELECT key, ?, ?, ? FROM sessions WHERE key = ?";
    this.sql.run(sql, iteration, share, error, session);
  }
}
