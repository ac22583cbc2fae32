import { inBatches, partsOf, WRITE_BYTES, weightOf } from "../store/packed-details.js";
import type { PackedRecord } from "../store/records.js";
import { appendRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";

/**
 * Stores a request's record durably; undefined if the session has moved meanwhile. Large details are first written a
 * little at a time, out of sight, so that other requests get their turn. The last write makes all of it visible at once.
 */
export async function append(
  store: Store,
  before: StoredSession,
  record: PackedRecord,
): Promise<StoredSession | undefined> {
  const [iteration] = record.iterations;
  if (!iteration || weightOf(iteration.details) <= WRITE_BYTES)
    return store.write(() => appendRecord(store, before, record));
  let bundle: number | undefined;
  let next: StoredSession | undefined;
  try {
    for (const parts of inBatches(partsOf(iteration.details), ({ json }) => json.length)) {
      const written = await store.write(() =>
        store.sessions.isUnmoved(before) ? store.details.writeAhead(before.key, parts, bundle) : undefined,
      );
      if (written === undefined) return undefined;
      bundle = written;
    }
    const rest = { ...record, iterations: [{ ...iteration, details: { bundle } }] };
    next = await store.write(() => appendRecord(store, before, rest));
    return next;
  } finally {
    if (bundle !== undefined && !next) await store.writeUntilDone(() => store.details.removeSome(bundle as number));
  }
}
