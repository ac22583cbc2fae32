import type { Preference } from "../api/sessions.js";
import { quoted } from "../api/words.js";
import { writeWithDetails } from "../sessions/bundle.js";
import type { Content } from "../sessions/content.js";
import { abridged, type Turn } from "../sessions/turn.js";
import type { Standing } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { Tallies } from "../store/tallies.js";
import { settingsOf } from "../studies/instances.js";
import type { Audit } from "./audit.js";
import { damaged, type Fields } from "./format.js";
import type { Reader } from "./reader.js";
import { Replay } from "./replay.js";
import { checkRun } from "./run-checks.js";

/** An archive on its way into a database that nothing else uses. */
export interface Restoration {
  reader: Reader;
  store: Store;
  tallies: Tallies;
  audit: Audit;
}

/** An iteration whose answer is not yet known: that holds the preference of the next. */
interface Unanswered {
  line: Fields<"iteration">;
  turn: Turn;
  content: Content;
}

/** Reads one run, with its queries and iterations, and returns its line. */
export async function restoreRun(
  { reader, store, tallies, audit }: Restoration,
  study: StoredStudy,
): Promise<Fields<"run">> {
  const run = await reader.take("run", { study: study.name });
  const runLine = reader.line;
  const { method, instance, id, createdAt, status, stopReason, failure, preference, best } = run;
  const owner = { study: study.name, method, instance };
  const { replay, session } = reader.at(() => {
    const own = store.studies.instance(study.key, instance);
    if (!own) throw damaged(`The study has no instance ${instance}.`);
    if (store.sessions.byId(id) ?? store.sessions.byRun(study.key, method, instance))
      throw damaged("An earlier run has the same id, or the same method and instance.");
    const setup = { settings: settingsOf(study.shared, own), optimumScore: own.optimumScore };
    checkRun(run, setup.settings);
    const replay = new Replay(
      setup,
      audit,
      `Study ${quoted(study.name)}, method ${quoted(method)}, instance ${instance}`,
    );
    const counts = { completed: 0, solutionsSent: 0, queries: 0, pointsAsked: 0 };
    const opened = { id, createdAt, run: owner, ...setup, ...counts, standing: replay.standing, memo: {} };
    return { replay, session: store.sessions.insert(opened, study.key) };
  });

  const takeQueries = async (iteration: number): Promise<void> => {
    while (replay.queries < run.completedQueries && (await reader.peek()) === "query") {
      const line = await reader.take("query", { ...owner, iteration, query: replay.queries + 1 });
      const query = reader.at(() => replay.query(line));
      store.queries.insert(session.key, query, query.points.length / study.shared.ideal.length);
    }
  };
  let last: Unanswered | undefined;
  for (let iteration = 1; iteration <= run.completedIterations; iteration++) {
    await takeQueries(iteration);
    const line = await reader.take("iteration", { ...owner, iteration });
    const next = { line, ...reader.at(() => replay.iterate(line)) };
    if (last) await keep(store, session.key, last, asking(line.preference, last.turn));
    last = next;
  }
  if (status === "active" || stopReason === "client") await takeQueries(run.completedIterations + 1);

  let standing: Standing = { status, stopReason, failure, preference, best };
  reader.at(() => {
    if (replay.queries < run.completedQueries)
      throw damaged(`completedQueries is ${run.completedQueries}, but ${replay.queries} follow. Is a line missing?`);
    replay.end(standing);
  }, runLine);
  // A client that ends a run does so after the last answer.
  if (last && stopReason === "client") await keep(store, session.key, last, last.turn.standing);
  else if (last) standing = await keep(store, session.key, last, standing);
  store.sessions.update({
    ...session,
    completed: run.completedIterations,
    solutionsSent: replay.solutionsSent,
    standing: store.iterations.details.fill(session.key, standing),
    memo: status === "active" ? replay.memo : {},
  });
  tallies.ofSession(session.key, { queries: replay.queries, pointsAsked: replay.pointsAsked, rankings: run.rankings });
  return run;
}

function asking(preference: Preference, { standing }: Turn): Standing {
  return { status: "active", preference, best: standing.best };
}

/** Stores an iteration with the standing that it led to, and returns that standing as it is stored. */
async function keep(store: Store, key: number, { line, turn, content }: Unanswered, led: Standing): Promise<Standing> {
  const { standing, preferredSolutions, score, poolSize, change } = abridged({ ...turn, standing: led });
  const { iteration: number, preference, warnings } = line;
  const { solutions, evaluations, details } = content;
  const iteration = { number, preference, solutions, evaluations, score, poolSize, answer: { standing, warnings } };
  await writeWithDetails(
    store,
    key,
    { ...details, preferredSolutions },
    () => true,
    (attach) => {
      store.iterations.insert(key, iteration, change);
      attach(number);
      return true;
    },
  );
  return standing;
}
