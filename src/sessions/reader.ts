import type { RegionShare } from "../adm/volume/volume.js";
import type { Lane } from "../api/work.js";
import type { SessionFilter, StoredSession } from "../store/sessions.js";
import { type Page, WHOLE } from "../store/statements.js";
import type { Store } from "../store/store.js";
import { Listings, sizeOf } from "./listings.js";
import { listOf, objectOf, type Pieces } from "./pieces.js";
import { rankedPool } from "./ranked-pool.js";
import type { SessionWork } from "./tasks.js";
import { findSession, noSuchSession } from "./views.js";

/** A long answer, which is read from the database while it is sent. */
export interface Listing {
  pieces: Pieces;
  /** Throws if what is being read has been deleted, so that no answer is ever complete but for a part. */
  check(): void;
}

/** Up to this many numbers sent, a view of a session is quick, and must not wait behind one that is not. */
const SMALL_SESSION = 20_000;
/** Up to this many numbers and iterations, ranking a pool takes far less than starting a thread. */
const TINY_SESSION = { numbers: 2000, iterations: 100 };
/** Up to this many sessions, counting them takes a few milliseconds. */
const FEW_SESSIONS = 5_000;

function numbersIn({ solutionsSent, settings }: StoredSession): number {
  return solutionsSent * settings.ideal.length;
}

export function laneOf(session: StoredSession): Lane {
  return numbersIn(session) <= SMALL_SESSION ? "reads" : "reports";
}

/** The views of sessions. Whatever takes time runs on a thread, and whatever takes room is streamed. */
export class SessionReader {
  private readonly underWay = new Map<string, Promise<[number, RegionShare][]>>();

  constructor(
    private readonly store: Store,
    private readonly workers: SessionWork,
  ) {}

  async list(filter: SessionFilter, page: Page): Promise<Listing> {
    const { store } = this;
    const { ids, total } =
      store.sessions.lastKey() <= FEW_SESSIONS
        ? store.sessions.ids(filter, page)
        : await this.workers.run("list", { file: store.file, filter, page }, "reads");
    let current: StoredSession | undefined;
    const sessions = listOf(ids.length, (index) => {
      const session = store.sessions.byId(ids[index]);
      current = session?.standing.isAbridged ? session : undefined;
      const hasChanged = filter.status !== undefined && session?.standing.status !== filter.status;
      return session && !hasChanged ? new Listings(store, session).whole() : undefined;
    });
    return { pieces: objectOf({ sessions, total }), check: () => current && this.check(current) };
  }

  async history(id: string, page?: Page): Promise<Listing> {
    const session = findSession(this.store, id);
    const shares = await this.shares(session, page);
    return this.listing(session, (listings) => listings.history(shares, page));
  }

  async pool(id: string, page?: Page): Promise<Listing> {
    const { store } = this;
    const session = findSession(store, id);
    const isTiny = numbersIn(session) <= TINY_SESSION.numbers && session.completed <= TINY_SESSION.iterations;
    const pool = isTiny
      ? rankedPool(store, session, page ?? WHOLE)
      : await this.workers.run("pool", { file: store.file, id, page: page ?? WHOLE }, laneOf(session));
    return this.listing(session, (listings) => listings.pool(pool, page));
  }

  region(id: string, limit: number): Promise<string> {
    const lane = limit > 1000 ? "reports" : laneOf(findSession(this.store, id));
    return this.workers.run("region", { file: this.store.file, id, limit }, lane);
  }

  listing(session: StoredSession, make: (listings: Listings) => Pieces): Listing {
    return { pieces: make(new Listings(this.store, session)), check: () => this.check(session) };
  }

  /** The volumes of a page of iterations. Those that are missing are computed a slice at a time, and kept. */
  async shares(session: StoredSession, page = WHOLE): Promise<Map<number, RegionShare>> {
    const shares = this.store.volumes.of(session.key);
    const wanted = Array.from({ length: sizeOf(page, session.completed) }, (_, index) => page.offset + index + 1);
    // What one slice does not finish is no small read.
    for (let lane = laneOf(session); ; lane = "reports") {
      const missing = wanted.filter((number) => !shares.has(number));
      if (missing.length === 0) return shares;
      for (const [number, share] of await this.slice(session, missing, lane)) shares.set(number, share);
    }
  }

  /** Requests that need the same iterations next share the work. */
  private slice({ id, key }: StoredSession, iterations: number[], lane: Lane): Promise<[number, RegionShare][]> {
    const { store } = this;
    const name = `${key} ${iterations[0]}`;
    const compute = async (): Promise<[number, RegionShare][]> => {
      const shares = await this.workers.run("shares", { file: store.file, id, iterations }, lane);
      const keep = (): void => {
        for (const [iteration, share] of shares) store.volumes.insert({ session: key, iteration, ...share });
      };
      // A history stays readable on a full or locked disk.
      await store.write(keep).catch(() => undefined);
      return shares;
    };
    const work = this.underWay.get(name) ?? compute().finally(() => this.underWay.delete(name));
    this.underWay.set(name, work);
    return work;
  }

  private check({ id, key }: StoredSession): void {
    if (!this.store.sessions.has(key)) throw noSuchSession(id);
  }
}
