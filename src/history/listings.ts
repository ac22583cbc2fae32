import type { RegionShare } from "../adm/volume/volume.js";
import type { Notice, Preference, Solution } from "../api/sessions.js";
import { personOf } from "../run/person.js";
import { queryView } from "../run/query.js";
import { rowAt } from "../run/rows.js";
import type { Field } from "../store/packed-details.js";
import type { StoredSession } from "../store/sessions.js";
import { type Page, WHOLE } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { JsonStream, listOf, objectOf } from "./json-stream.js";
import { type RankedPool, rankedSolution } from "./ranked-pool.js";
import { iterationView, noSuchSession, sessionView } from "./views.js";

/** The answers about one session that can be of any size. Details go from the database to the client unparsed. */
export class Listings {
  private readonly k: number;

  constructor(
    private readonly tables: Tables,
    private readonly session: StoredSession,
  ) {
    this.k = session.settings.ideal.length;
  }

  whole(warnings: Notice[] = []): JsonStream {
    const view = sessionView(this.session, warnings);
    if (!this.session.standing.omitsLargeFields) return objectOf(view);
    return objectOf({
      ...view,
      preference: view.preference && this.preference(view.preference),
      best: view.best && this.solution(view.best),
    });
  }

  history(shares: Map<number, RegionShare>, page?: Page): JsonStream {
    const { tables, session } = this;
    const decisionMaker = personOf(session.settings);
    const iterations = listOf(sizeOf(page, session.completed), (index) => {
      const bare = this.found(tables.iterations.bare(session.key, (page?.offset ?? 0) + index + 1));
      const count = bare.solutions.length / this.k;
      const rows = (field: Field): JsonStream | undefined =>
        this.detail(bare.number, field, 0) && listOf(count, (row) => this.found(this.detail(bare.number, field, row)));
      const { iteration, preference, ...figures } = iterationView(decisionMaker, session, bare, shares);
      return objectOf({
        iteration,
        preference: this.preference(preference),
        solutions: listOf(count, (row) => rowAt(bare.solutions, this.k, row)),
        variables: rows("variables"),
        attributes: rows("attributes"),
        ...figures,
      });
    });
    return objectOf({ iterations, total: page && session.completed });
  }

  pool(pool: RankedPool, page?: Page): JsonStream {
    const decisionMaker = personOf(this.session.settings);
    const solutions = listOf(pool.count, (place) =>
      this.solution(rankedSolution(decisionMaker, this.session, pool, place)),
    );
    return objectOf({ solutions, total: page && pool.total });
  }

  queries(page = WHOLE): JsonStream {
    const { key, queries: total } = this.session;
    const queries = listOf(sizeOf(page, total), (index) => {
      const stored = this.found(this.tables.queries.one(key, page.offset + index + 1));
      const view = queryView(stored, this.k);
      const { points } = view;
      return objectOf({ ...view, points: points && listOf(points.length, (row) => points[row]) });
    });
    return objectOf({ queries, total });
  }

  private preference(preference: Preference): JsonStream {
    const { iteration, current, preferredSolutions } = preference;
    return objectOf({
      ...preference,
      current: current && this.solution(current),
      preferredSolutions: preferredSolutions ?? this.detail(iteration - 1, "preferredSolutions", 0),
    });
  }

  private solution(solution: Solution): JsonStream {
    const { iteration, index } = solution;
    return objectOf({
      ...solution,
      variables: this.detail(iteration, "variables", index),
      attributes: this.detail(iteration, "attributes", index),
    });
  }

  private detail(iteration: number, field: Field, row: number): JsonStream | undefined {
    const parts = this.tables.details.row(this.session.key, iteration, field, row);
    return parts && new JsonStream(parts);
  }

  private found<Row>(row: Row | undefined): Row {
    if (row === undefined) throw noSuchSession(this.session.id);
    return row;
  }
}

export function sizeOf(page: Page | undefined, total: number): number {
  const { limit, offset } = page ?? WHOLE;
  return Math.max(0, Math.min(limit, total - offset));
}
