import { describe, expect, test } from "vitest";
import { MODELS } from "../../src/adm/models/kinds.js";
import * as examples from "../../src/http/examples.js";
import { openSession } from "../../src/index.js";
import { Sessions } from "../../src/sessions/service.js";
import { answerTasks } from "../../src/sessions/tasks.js";
import { openApi, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";

const api = useApi();
const pathOf = ({ id }, n) => `/v1/sessions/${id}/queries/${n}`;
const put = (session, n, body) => api.call("PUT", pathOf(session, n), body);
const ask = (session, n, body) => api.ok("PUT", pathOf(session, n), body);
const conflictOf = async (session, n, payload) =>
  (await api.app.inject({ method: "PUT", url: pathOf(session, n), payload })).json();
const read = ({ id }, more = "") => api.get(`/v1/sessions/${id}${more}`);

const [poor, fair, mirrored] = [
  [0.9, 0.9],
  [0.2, 0.6],
  [0.6, 0.2],
];
const choice = { kind: "choice", points: [poor, fair] };
const box = { kind: "aspiration", best: [0, 0.2], worst: [0.8, 1] };

describe("a query", () => {
  test("is answered without a value, belongs to the open iteration, and leaves the pool alone", async () => {
    const opened = await api.open();
    const points = [poor, fair, mirrored];
    expect(await ask(opened, 1, { kind: "choice", points })).toEqual({
      query: 1,
      iteration: 1,
      preferred: [1, 2],
      warnings: [],
    });
    expect(await read(opened)).toEqual({ ...opened, completedQueries: 1 });
    expect(await api.send(opened, [poor])).toMatchObject({ completedQueries: 1, best: { objectives: poor } });
    expect(await ask(opened, 2, { kind: "ranking", points })).toMatchObject({ ranks: [3, 1, 1], preferred: [1, 2] });
    // (0.21 + 0.8 t) (0.81 − 0.8 t) peaks at t = 0.375.
    expectNear((await ask(opened, 3, box)).aspiration, [0.5, 0.5], 1e-5);
    expect(await read(opened, "/queries")).toEqual({
      total: 3,
      queries: [
        { query: 1, iteration: 1, kind: "choice", points, preferred: [1, 2] },
        { query: 2, iteration: 2, kind: "ranking", points, preferred: [1, 2], ranks: [3, 1, 1] },
        { query: 3, iteration: 2, ...box, aspiration: expect.any(Array) },
      ],
    });
    expect(api.store.queries.effort(api.store.sessions.byId(opened.id).key)).toEqual([
      { iteration: 1, queries: 1, points: 3 },
      { iteration: 2, queries: 2, points: 5 },
    ]);
  });

  test("goes as the document's example says", async () => {
    const session = await api.send(await api.open(examples.sessionRequest), examples.iterationRequest.solutions);
    expect(await ask(session, 1, examples.queryRequest)).toEqual(examples.queryAnswer);
    expect((await read(session, "/queries")).queries).toEqual([examples.query]);
  });

  test("takes its points in every form, in the user's signs", async () => {
    const objectives = [{ name: "cost" }, { name: "yield", sense: "max" }];
    const session = await api.open({ ideal: [0, 10], nadir: [1, 0], objectives });
    const csv = (n, kind, text) =>
      api.ok("PUT", `${pathOf(session, n)}?kind=${kind}`, text, { "content-type": "text/csv" });
    const first = await ask(session, 1, { kind: "choice", points: { yield: [2, 8], cost: [0.5, 0.5] }, best: [] });
    expect(first.preferred).toEqual([1]);
    const named = [2, 8].map((level) => ({ cost: 0.5, yield: level }));
    expect(await ask(session, 1, { kind: ["choice"], points: named })).toEqual(first);
    expect(await csv(1, "choice", "yield;cost\n2;0,5\n8;0,5\n")).toEqual(first);
    const second = await ask(session, 2, { kind: "aspiration", best: { cost: 0, yield: 8 }, worst: [0.8, 0] });
    expectNear(second.aspiration, [0.5, 5], 1e-4);
    expect(await csv(2, "aspiration", "cost,yield\n0,8\n0.8,0\n")).toEqual(second);
  });

  test.each(Object.keys(MODELS))("gets the same answers from %s in the service and the library", async (kind) => {
    const own = kind === "scripted" ? { aspirations: times(3, () => times(8, () => 0.5)) } : {};
    const imperfections = { errorRate: 0.2, indifference: 0.01, noise: 0.3 };
    const settings = { ...unitBox(8), seed: 5, decisionMaker: { kind, imperfections, ...own } };
    const [session, local] = [await api.open(settings), openSession(settings)];
    const requests = [
      { kind: "choice", points: spherePoints(5, 8, seeded(1)) },
      { kind: "ranking", points: spherePoints(300, 8, seeded(2)) },
      { kind: "aspiration", best: times(8, () => 0.1), worst: times(8, () => 0.7) },
    ];
    for (const [index, request] of requests.entries())
      expect(await ask(session, index + 1, request)).toEqual(local.query(request));
    expect((await read(session, "/queries")).queries).toEqual(local.queries());
    expect(local.state.completedQueries).toBe(3);
  });

  test.each([
    [{ points: [poor, fair] }, "/kind", /kind is missing/],
    [{ kind: "pair", points: [poor, fair] }, "/kind", /"choice", "ranking" or "aspiration"/],
    [{ kind: "choice", points: [poor] }, "/points", /has 1 row.*two or more/],
    [{ kind: "ranking" }, "/points", /has 0 rows/],
    [{ kind: "choice", points: [poor, [0.1, null]] }, "/points/1/1", /row 2, objective 2/],
    [{ kind: "choice", points: [poor, [-1e200, -1e200]] }, "/points/1", /overflows/],
    [{ ...choice, best: poor }, "/best", /does not belong/],
    [{ ...box, points: [poor] }, "/points", /does not belong/],
    [{ kind: "aspiration", best: fair }, "/worst", /is missing/],
    [{ ...box, best: [0, 0, 0] }, "/best", /3 values, with 2 objectives/],
    [{ ...box, best: box.worst, worst: box.best }, "/best/0", /swapped/],
    [{ ...box, best: [-1e200, -1e200] }, "/best", /overflows/],
  ])("%j is refused by its cause, and not counted", async (body, pointer, detail) => {
    const session = await api.open();
    expect((await put(session, 1, body)).body).toMatchObject({
      status: 400,
      errors: [{ pointer, detail: expect.stringMatching(detail) }],
    });
    expect(await read(session)).toEqual(session);
    expect(() => openSession(unitBox(2)).query(body)).toThrow(detail);
  });
});

describe("retries and races", () => {
  test("a retry gets the first answer, after a restart and the session's end too, and is counted once", async () => {
    const file = `${scratchFolder()}/db`;
    const before = await openApi({ file });
    const session = await before.open({ decisionMaker: { imperfections: { errorRate: 0.45, noise: 1 } } });
    const request = { kind: "ranking", points: [...spherePoints(20, 2, seeded(1)), [0.1, 1.3]] };
    const first = await before.ok("PUT", pathOf(session, 1), request);
    expect(first.warnings).toMatchObject([{ code: "beyond-nadir" }]);
    const sent = await before.send(session, [fair]);
    await before.ok("PUT", pathOf(session, 2), choice);
    await before.close();
    const after = await openApi({ file });
    expect((await after.ok("POST", `/v1/sessions/${session.id}/finish`)).completedQueries).toBe(2);
    expect(await after.ok("PUT", pathOf(session, 1), request)).toEqual(first);
    expect(await after.send(session, [fair])).toEqual(sent);
    expect((await after.call("PUT", pathOf(session, 3), choice)).body.code).toBe("session-ended");
    await after.close();
    cleanUp();
  });

  test("other content, or a query out of turn, names the query that is expected", async () => {
    const session = await api.open();
    await ask(session, 1, choice);
    for (const [n, body, code] of [
      [1, { ...choice, kind: "ranking" }, "query-conflict"],
      [1, { ...choice, points: [fair, poor] }, "query-conflict"],
      [3, choice, "query-out-of-turn"],
    ])
      expect(await conflictOf(session, n, body)).toMatchObject({ status: 409, code, expectedQuery: 2 });
  });

  test("of racing clients one wins", async () => {
    const session = await api.open();
    const answers = await Promise.all(times(10, (index) => conflictOf(session, 1, index % 2 ? choice : box)));
    expect(answers.filter(({ code }) => code === "query-conflict")).toHaveLength(5);
    expect(new Set(answers.filter(({ query }) => query).map((answer) => JSON.stringify(answer))).size).toBe(1);
    expect((await read(session)).completedQueries).toBe(1);
  });

  test("a slow query that an iteration overtakes belongs to the next one; a finish refuses it", async () => {
    const settings = { ...unitBox(8), seed: 3, decisionMaker: { imperfections: { noise: 1 } } };
    const slow = { kind: "ranking", points: spherePoints(400, 8, seeded(1)) };
    const [moved, ended] = [await api.open(settings), await api.open(settings)];
    let overtake = [];
    const run = async (name, input) => {
      if (name === "query") await overtake.shift()?.();
      return answerTasks[name](input, api.store);
    };
    const sessions = new Sessions(api.store, { run }, () => {});
    const raw = { bytes: Buffer.from(JSON.stringify(slow)), query: {} };
    const local = openSession(settings);
    local.send(slow.points.slice(0, 1));
    overtake = [() => api.send(moved, slow.points.slice(0, 1))];
    expect(await sessions.query(sessions.find(moved.id), 1, { raw })).toEqual({ ...local.query(slow), iteration: 2 });
    overtake = [() => api.ok("POST", `/v1/sessions/${ended.id}/finish`)];
    await expect(sessions.query(sessions.find(ended.id), 1, { raw })).rejects.toMatchObject({ code: "session-ended" });
  });

  test("an iteration counts the queries that came since the last one", async () => {
    let session = await api.send(await api.open(), [fair]);
    await ask(session, 1, choice);
    session = await api.send(session, [mirrored]);
    expect([session.completedQueries, (await read(session)).completedQueries]).toEqual([1, 1]);
  });
});

describe("effort", () => {
  test("one query more than maxQueries is refused, and the session goes on", async () => {
    const session = await api.open({ maxQueries: 1 });
    const first = await ask(session, 1, choice);
    expect((await put(session, 2, choice)).body).toMatchObject({ status: 409, code: "queries-spent" });
    expect(await ask(session, 1, choice)).toEqual(first);
    expect((await api.send(session, [fair])).status).toBe("active");
    expect(() => openSession({ ...unitBox(2), maxQueries: 0 }).query(choice)).toThrow(/maxQueries/);
  });

  test("any session has a limit on queries and on their points", async () => {
    const [busy, full] = [await api.open(), await api.open()];
    api.store.db.prepare("UPDATE sessions SET queries = 10000 WHERE id = ?").run(busy.id);
    api.store.db.prepare("UPDATE sessions SET points_asked = 99999 WHERE id = ?").run(full.id);
    expect((await put(busy, 10_001, choice)).body.code).toBe("queries-spent");
    expect((await put(full, 1, choice)).body.detail).toMatch(/100,000 points a session/);
  });

  test("maxSolutions limits rows and points, but not a box's corners", async () => {
    const settings = { ...unitBox(2), maxSolutions: 1 };
    const [session, local] = [await api.open(settings), openSession(settings)];
    const refusal = { status: 400, code: "limit-exceeded", detail: expect.stringMatching(/a person would be shown/) };
    const sent = await api.call("PUT", `/v1/sessions/${session.id}/iterations/1`, { solutions: choice.points });
    expect([sent.body, (await put(session, 1, choice)).body]).toMatchObject([refusal, refusal]);
    expect(() => local.send(choice.points)).toThrow(/maxSolutions is 1/);
    expect(() => local.query(choice)).toThrow(/maxSolutions is 1/);
    await ask(session, 1, box);
    await api.send(session, [fair]);
  });

  test("the rankings route is counted, and closed where queries are limited", async () => {
    const [free, limited] = [await api.open(), await api.open({ maxQueries: 5 })];
    const rank = ({ id }, solutions = choice.points) => api.call("POST", `/v1/sessions/${id}/rankings`, { solutions });
    const answers = [await rank(free), await rank(free), await rank(free, [[1]]), await rank(limited)];
    expect(answers.map(({ body }) => body.code)).toEqual([undefined, undefined, "invalid-request", "rankings-closed"]);
    const count = api.store.db.prepare("SELECT rankings FROM sessions WHERE id = ?").pluck();
    expect([count.get(free.id), count.get(limited.id)]).toEqual([2, 0]);
    expect(() => openSession(limited.settings).rank(choice.points)).toThrow(/maxQueries/);
  });
});
