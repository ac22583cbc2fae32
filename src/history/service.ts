import type { RegionShare } from "../adm/volume/volume.js";
import type { SessionFilter, StoredSession } from "../store/sessions.js";
import { type Page, WHOLE } from "../store/statements.js";
import type { Store } from "../store/store.js";
import type { Work } from "../work/work.js";
import type { JsonStream } from "./json-stream.js";
import { listOf, objectOf } from "./json-stream.js";
import { Listings, sizeOf } from "./listings.js";
import type { readTasks } from "./tasks.js";
import { findSession, noSuchSession } from "./views.js";

/** A long answer, which is read from the database while it is sent. */
export interface Listing {
  pieces: JsonStream;
  /** Throws if what is being read has been deleted, so that no answer is ever complete but for a part. */
  check(): void;
}

interface VolumeSource {
  volumes(session: number, first: number, last: number, signal: AbortSignal): Promise<Map<number, RegionShare>>;
}

/** The views of sessions. Whatever takes time runs on a thread, and whatever takes room is streamed. */
export class History {
  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof readTasks>,
    private readonly slowFigures: VolumeSource,
  ) {}

  async list(filter: SessionFilter, page: Page, signal: AbortSignal): Promise<Listing> {
    const { store } = this;
    const { ids, total } = await this.work.run("list", { filter, page }, signal);
    let current: StoredSession | undefined;
    const sessions = listOf(ids.length, (index) => {
      const session = store.sessions.byId(ids[index]);
      current = session?.standing.omitsLargeFields ? session : undefined;
      const hasChanged = filter.status !== undefined && session?.standing.status !== filter.status;
      return session && !hasChanged ? new Listings(store, session).whole() : undefined;
    });
    return { pieces: objectOf({ sessions, total }), check: () => current && this.check(current) };
  }

  session(id: string): StoredSession {
    return findSession(this.store, id);
  }

  async iterations(id: string, page: Page | undefined, signal: AbortSignal): Promise<Listing> {
    const session = this.session(id);
    const shares = await this.volumes(session, page ?? WHOLE, signal);
    return this.listing(session, (listings) => listings.history(shares, page));
  }

  queries(id: string, page: Page | undefined): Listing {
    return this.listing(this.session(id), (listings) => listings.queries(page));
  }

  async pool(id: string, page: Page | undefined, signal: AbortSignal): Promise<Listing> {
    const session = this.session(id);
    const pool = await this.work.run("pool", { id, page: page ?? WHOLE }, signal);
    return this.listing(session, (listings) => listings.pool(pool, page));
  }

  region(id: string, limit: number, signal: AbortSignal): Promise<string> {
    return this.work.run("region", { id: this.session(id).id, limit }, signal);
  }

  listing(session: StoredSession, make: (listings: Listings) => JsonStream): Listing {
    return { pieces: make(new Listings(this.store, session)), check: () => this.check(session) };
  }

  /** The volumes of a page of iterations. Those that are missing are computed a slice at a time, and kept. */
  volumes({ key, completed }: StoredSession, page: Page, signal: AbortSignal): Promise<Map<number, RegionShare>> {
    return this.slowFigures.volumes(key, page.offset + 1, page.offset + sizeOf(page, completed), signal);
  }

  private check({ id, key }: StoredSession): void {
    if (!this.store.sessions.has(key)) throw noSuchSession(id);
  }
}
