import { applyChanges, emptyContext } from "../adm/context.js";
import { Space } from "../adm/space.js";
import type { RegionShare } from "../adm/volume/volume.js";
import { inUserUnits, RegionShares } from "../adm/volume/volume.js";
import type { Iteration } from "../api/sessions.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

/** Computes the potential region's share after each of `iterations`, which must be in rising order. */
export function* computeShares(
  tables: Tables,
  session: Pick<StoredSession, "key" | "settings">,
  iterations: number[],
): Iterable<[number, RegionShare]> {
  const space = new Space(session.settings);
  const changes = tables.iterations.changes(session.key, iterations.at(-1) ?? 0);
  let context = emptyContext(space.k);
  const shares = new RegionShares(space, session.settings.seed);
  let reached = 0;
  for (const iteration of iterations) {
    context = applyChanges(context, changes.slice(reached, iteration));
    reached = iteration;
    yield [iteration, shares.of(context)];
  }
}

export function volumeFields(
  space: Space,
  { share, error }: RegionShare,
): Pick<Iteration, "volume" | "volumeError" | "relativeVolume" | "relativeVolumeError"> {
  return {
    volume: inUserUnits(space, share),
    volumeError: error === undefined ? undefined : inUserUnits(space, error),
    relativeVolume: share,
    relativeVolumeError: error,
  };
}
