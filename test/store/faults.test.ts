import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { openApi, playRun } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

async function fresh(options) {
  const api = await openApi(options);
  onTestFinished(() => api.close());
  return api;
}

function secondConnection({ store }) {
  const other = new Database(store.file);
  onTestFinished(() => other.close());
  return other;
}

const first = (api, { id }, body) => api.call("PUT", `/v1/sessions/${id}/iterations/1`, body);

test("commits are durable", async () => {
  const { db } = (await fresh()).store;
  const settings = ["journal_mode", "synchronous", "fullfsync"].map((name) => db.pragma(name, { simple: true }));
  expect(settings).toEqual(["wal", 2, 1]);
});

test("writes that arrive together share a commit, none is acknowledged before it, and one failure undoes only itself", async () => {
  const api = await fresh();
  const { db, committer } = api.store;
  db.exec("CREATE TABLE numbers (n)");
  const seenOutside = secondConnection(api).prepare("SELECT n FROM numbers").pluck();
  const writes = times(5, (n) =>
    api.store.write(() => {
      db.prepare("INSERT INTO numbers VALUES (?)").run(n);
      if (n === 2) throw new Error("no");
    }),
  );
  const outcomes = await Promise.all(
    writes.map((write) =>
      write.then(
        () => seenOutside.all(),
        ({ message }) => message,
      ),
    ),
  );
  expect(outcomes).toEqual(times(5, (n) => (n === 2 ? "no" : [0, 1, 3, 4])));
  expect(committer.commits).toBe(1);
});

test("requests that arrive together share commits", async () => {
  const api = await fresh();
  await Promise.all(times(40, () => api.open()));
  expect(api.store.committer.commits).toBeLessThan(10);
});

test("while another process holds the database, writes get 503 and reads go on", async () => {
  const api = await fresh();
  const session = await api.send(await api.open(), [[0.4, 0.6]]);
  const other = secondConnection(api).exec("BEGIN IMMEDIATE");
  const refused = await api.call("PUT", `/v1/sessions/${session.id}/iterations/2`, { solutions: [] });
  expect(refused).toMatchObject({ status: 503, headers: { "retry-after": "1" }, body: { code: "database-busy" } });
  expect((await api.get(`/v1/sessions/${session.id}/iterations`)).iterations).toHaveLength(1);
  const waiting = api.send(session, [[0.7, 0.3]]);
  setTimeout(() => other.exec("COMMIT"), 60);
  expect((await waiting).completedIterations).toBe(2);
});

test("a full disk gives a clear error, spares the small write beside it, and leaves the database whole", async () => {
  const api = await fresh();
  const { db } = api.store;
  const [large, small] = [await api.open(), await api.open()];
  const body = { solutions: [[0.4, 0.6]], variables: [times(50_000, (index) => index)] };
  db.pragma(`max_page_count = ${db.pragma("page_count", { simple: true }) + 4}`);
  const answers = await Promise.all([first(api, small, { solutions: [[0.4, 0.6]] }), first(api, large, body)]);
  expect(answers).toMatchObject([{ status: 200 }, { status: 507, body: { code: "disk-full" } }]);
  expect(await api.get(`/v1/sessions/${large.id}`)).toEqual(large);
  expect((await api.get(`/v1/sessions/${small.id}`)).completedIterations).toBe(1);
  expect(db.pragma("integrity_check", { simple: true })).toBe("ok");
  db.pragma("max_page_count = 1000000");
  expect((await first(api, large, body)).status).toBe(200);
});

test("a full work queue gives 503, while light sessions and reports go on; the retry succeeds", async () => {
  const api = await fresh({ threads: 1, queue: 1 });
  await api.ok("PUT", "/v1/studies/s", { ...unitBox(2), instances: { count: 1 } });
  const sessions = await Promise.all(times(4, () => api.open(unitBox(8))));
  const body = { solutions: spherePoints(80, 8, seeded(1)) };
  const heavy = Promise.all(sessions.map((session) => first(api, session, body)));
  await playRun(api, "s", "light", 1, [[[0.4, 0.6]]]);
  expect((await api.get("/v1/studies/s/summary")).complete).toBe(true);
  const answers = await heavy;
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 503, 503]);
  expect(answers[3]).toMatchObject({ headers: { "retry-after": "1" }, body: { code: "queue-full" } });
  expect((await first(api, sessions[3], body)).body.preference).toEqual(answers[0].body.preference);
});
