import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { FinishRequest, RankingRequest } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import { loadContext, noSuchSession, reload } from "../history/views.js";
import type { RawBody } from "../input/raw-body.js";
import { optionalFields, readingBody, readSettingsBody, readSolutionsBody, timeToEvaluate } from "../input/raw-body.js";
import { readSessionRequest } from "../input/requests.js";
import { readAs } from "../input/validate.js";
import { readQuery } from "../run/query.js";
import { rankRows } from "../run/ranking.js";
import type { BlackBoxRules, IterationInput } from "../run/rules/rules.js";
import { setUp } from "../run/setup.js";
import type { IterationStep } from "../run/simulated.js";
import { openRun, takeIteration, takeQuery } from "../run/simulated.js";
import type { Details } from "../store/packed-details.js";
import { buffersOf, packDetails, weightOf } from "../store/packed-details.js";
import type { PackedRecord } from "../store/records.js";
import { packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import type { Transferring } from "../work/work.js";
import { estimated } from "../work/work.js";
import { fullRulesOf, rulesOf } from "./rules.js";

/** An iteration's request, in a few flat arrays however large it is. */
export interface PackedIteration extends Transferring {
  input: IterationInput;
  details: Details;
}

/** A request's body, and the session that it is for. */
type SessionBody = { raw: RawBody; session: StoredSession };

export function packStep({ state, iteration }: IterationStep): { record: PackedRecord; warnings: Notice[] } {
  return { record: packRecord({ state, iterations: [iteration] }), warnings: iteration.answer.warnings };
}

export function blackBoxRulesOf(tables: Tables, session: StoredSession): BlackBoxRules {
  const rules = rulesOf(tables, session);
  if (rules.kind === "black-box") return rules;
  const advice = "Send solutions, which POST /v1/problems/{name}/projections finds.";
  throw new Refusal(409, "evaluations-closed", `This run has the exact rules, and no variables. ${advice}`);
}

/** What a method waits for. Each result is cheap to send back, however large the body is. */
export const answerTasks = {
  open: readingBody(({ raw }: { raw: RawBody }) => {
    const { content, warnings } = readSettingsBody(raw);
    const setup = setUp(readSessionRequest(content), warnings);
    return { state: openRun(setup), warnings: setup.warnings };
  }),
  readIteration: estimated({
    run: ({ raw, session }: SessionBody, tables: Tables): PackedIteration => {
      const { input, ...rest } = rulesOf(tables, session).readIteration(raw);
      const details = packDetails(rest);
      return { input, details, moved: buffersOf(details) };
    },
    milliseconds: ({ raw, session }, tables) => rulesOf(tables, session).timeToRead(raw),
  }),
  readBatch: estimated({
    run: ({ raw, session }: SessionBody, tables: Tables) => blackBoxRulesOf(tables, session).readBatch(session, raw),
    milliseconds: timeToEvaluate,
  }),
  readQuery: readingBody(({ raw, names }: { raw: RawBody; names: string[] }) => readQuery(raw, names)),
  readFailure: readingBody(({ raw }: { raw: RawBody }) => readAs(FinishRequest, optionalFields(raw), []).failure),
  iterate({ session, input }: { session: StoredSession; input: IterationInput }, tables: Tables) {
    if (!tables.sessions.has(session.key)) throw noSuchSession(session.id);
    const before = { state: session, context: loadContext(tables, session) };
    return packStep(takeIteration(before, fullRulesOf(tables, session), input));
  },
  query: estimated({
    run: ({ session, content }: { session: StoredSession; content: ReturnType<typeof readQuery> }, tables: Tables) =>
      takeQuery(session, fullRulesOf(tables, session), content),
    milliseconds({ session, content: { kind, points } }, tables) {
      if (!rulesOf(tables, session).isQuick) return Infinity;
      return kind === "aspiration" ? 0.13 * session.settings.ideal.length ** 2 : points.length / 400;
    },
  }),
  rank: readingBody(({ raw, session }: SessionBody): string => {
    const names = namesOf(session.settings);
    const { content, warnings } = readSolutionsBody(raw, names);
    const ranking = rankRows(session, readAs(RankingRequest, content, names).solutions);
    return JSON.stringify({ ...ranking, warnings: [...warnings, ...ranking.warnings] });
  }),
  hasDetails: estimated({
    run: ({ id, number, details }: { id: string; number: number; details: Details }, tables: Tables): boolean =>
      tables.details.match(reload(tables, id).key, number, details),
    milliseconds: ({ details }) => weightOf(details) / 50_000,
  }),
};
