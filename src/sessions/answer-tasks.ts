import { QueryRequest } from "../api/queries.js";
import type { Notice } from "../api/sessions.js";
import { FinishRequest, RankingRequest } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import type { RawBody } from "../input/raw-body.js";
import { optionalFields, readingBody, readQueryBody, readSettingsBody, readSolutionsBody } from "../input/raw-body.js";
import { readIterationRequest, readSessionRequest } from "../input/requests.js";
import { readAs } from "../input/validate.js";
import { queryContent } from "../run/query.js";
import { rankRows } from "../run/ranking.js";
import { flatten } from "../run/rows.js";
import { setUp } from "../run/setup.js";
import type { RunState } from "../run/state.js";
import type { IterationInput, IterationStep } from "../run/step.js";
import { openRun, takeIteration, takeQuery } from "../run/step.js";
import type { Details } from "../store/packed-details.js";
import { buffersOf, packDetails, weightOf } from "../store/packed-details.js";
import type { PackedRecord } from "../store/records.js";
import { packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import type { Transferring } from "../work/work.js";
import { estimated } from "../work/work.js";
import { loadContext, noSuchSession, reload } from "./views.js";

/** An iteration's request, in a few flat arrays however large it is. */
export interface IterationContent extends Transferring {
  input: IterationInput;
  details: Details;
}

/** A body, with the names of the objectives that its rows have. */
type Rows = { raw: RawBody; names: string[] };

export function packStep({ state, iteration }: IterationStep): { record: PackedRecord; warnings: Notice[] } {
  return { record: packRecord({ state, iterations: [iteration] }), warnings: iteration.answer.warnings };
}

/** What a method waits for. Each result is cheap to send back, however large the body is. */
export const answerTasks = {
  open: readingBody(({ raw }: { raw: RawBody }) => {
    const { content, warnings } = readSettingsBody(raw);
    const setup = setUp(readSessionRequest(content), warnings);
    return { state: openRun(setup), warnings: setup.warnings };
  }),
  readIteration: readingBody(({ raw, names }: Rows): IterationContent => {
    const { content, warnings } = readSolutionsBody(raw, names);
    const request = readIterationRequest(content, names);
    const details = packDetails(request);
    const input = { solutions: flatten(request.solutions, names.length), evaluations: request.evaluations, warnings };
    return { input, details, moved: buffersOf(details) };
  }),
  readQuery: readingBody(({ raw, names }: Rows) => {
    const { content, warnings } = readQueryBody(raw, names);
    return { ...queryContent(readAs(QueryRequest, content, names), names.length), warnings };
  }),
  readFailure: readingBody(({ raw }: { raw: RawBody }) => {
    return readAs(FinishRequest, optionalFields(raw), []).failure;
  }),
  iterate({ session, input }: { session: StoredSession; input: IterationInput }, tables: Tables) {
    if (!tables.sessions.has(session.key)) throw noSuchSession(session.id);
    return packStep(takeIteration(session, loadContext(tables, session), input));
  },
  query: estimated({
    run: ({ state, content }: { state: RunState; content: Parameters<typeof takeQuery>[1] }) =>
      takeQuery(state, content),
    milliseconds: ({ state, content: { kind, points } }) =>
      kind === "aspiration" ? 0.13 * state.settings.ideal.length ** 2 : points.length / 400,
  }),
  rank: readingBody(({ raw, state }: { raw: RawBody; state: RunState }): string => {
    const names = namesOf(state.settings);
    const { content, warnings } = readSolutionsBody(raw, names);
    const ranking = rankRows(state, readAs(RankingRequest, content, names).solutions);
    return JSON.stringify({ ...ranking, warnings: [...warnings, ...ranking.warnings] });
  }),
  hasDetails: estimated({
    run: ({ id, number, details }: { id: string; number: number; details: Details }, tables: Tables): boolean =>
      tables.details.match(reload(tables, id).key, number, details),
    milliseconds: ({ details }) => weightOf(details) / 50_000,
  }),
};
