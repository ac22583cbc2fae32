import { QueryRequest } from "../api/queries.js";
import { FinishRequest, RankingRequest } from "../api/sessions.js";
import { namesOf, type Settings } from "../api/settings.js";
import { type Moving, movable, type Work } from "../api/work.js";
import { isNothing } from "../input/forms.js";
import { readIterationRequest, readSessionRequest } from "../input/requests.js";
import { readAs } from "../input/validate.js";
import { answerQuery, queryContent } from "../run/query.js";
import { setUp } from "../run/setup.js";
import type { Details } from "../store/details.js";
import type { SessionFilter } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import { readSnapshot } from "../store/store.js";
import { buffersOf, contentOf, hasDetails } from "./content.js";
import { quickTurn } from "./quick-turn.js";
import { rankedPool } from "./ranked-pool.js";
import { optionalJson, type RawBody, readQueryBody, readSettingsBody, readSolutionsBody } from "./raw-body.js";
import { abridged, type TurnInput, takeTurn } from "./turn.js";
import { loadContext, type OfSession, rankingView, regionView, someShares, withSession } from "./views.js";

type Sent = { raw: RawBody; settings: Settings };

/** Each reads one kind of body into something that is cheap to send back, however large the body is. */
export const readers = {
  readSetup({ raw }: { raw: RawBody }) {
    const { content, warnings } = readSettingsBody(raw);
    return setUp(readSessionRequest(content), warnings);
  },
  readIteration({ raw, settings }: Sent) {
    const names = namesOf(settings);
    const { content, warnings } = readSolutionsBody(raw, names);
    const read = contentOf(readIterationRequest(content, names), names.length);
    return { content: read, warnings, moved: buffersOf(read.details) };
  },
  readQuery({ raw, settings }: Sent) {
    const names = namesOf(settings);
    const { content, warnings } = readQueryBody(raw, names);
    return { content: queryContent(readAs(QueryRequest, content, names), names.length), warnings };
  },
  readFailure({ raw }: { raw: RawBody }) {
    const content = optionalJson(raw);
    return readAs(FinishRequest, isNothing(content) ? {} : content, []).failure;
  },
  rank({ raw, settings, iteration }: Sent & { iteration: number }) {
    const names = namesOf(settings);
    const { content, warnings } = readSolutionsBody(raw, names);
    const ranking = rankingView({ settings }, iteration, readAs(RankingRequest, content, names).solutions);
    return JSON.stringify({ ...ranking, warnings: [...warnings, ...ranking.warnings] });
  },
};

export const tasks = {
  ...readers,
  turn: (input: TurnInput) => abridged(takeTurn(input)),
  /** For a pool that is too large to send. */
  storedTurn(input: OfSession & Omit<TurnInput, "pool" | "explored">) {
    const { pool, explored } = withSession(input, (tables, session) =>
      loadContext(tables, session, input.iteration - 1),
    );
    return abridged(takeTurn({ ...input, pool: pool.records, explored }));
  },
  quickTurns: (inputs: TurnInput[]) => inputs.map(quickTurn),
  query: answerQuery,
  hasDetails: (input: OfSession & Moving & { number: number; details: Details }) =>
    withSession(input, (tables, { key }) => hasDetails(tables, key, input.number, input.details)),
  shares: (input: OfSession & { iterations: number[] }) =>
    withSession(input, (tables, session) => someShares(tables, session, input.iterations)),
  pool(input: OfSession & { page: Page }) {
    const pool = withSession(input, (tables, session) => rankedPool(tables, session, input.page));
    return { ...pool, moved: movable(pool.records) };
  },
  region: (input: OfSession & { limit: number }): string =>
    JSON.stringify(withSession(input, (tables, session) => regionView(tables, session, input.limit))),
  list: ({ file, filter, page }: { file: string; filter: SessionFilter; page: Page }) =>
    readSnapshot(file, ({ sessions }) => sessions.ids(filter, page)),
};

export type SessionWork = Work<typeof tasks>;
