import { describe, expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

const api = useApi();
const put = (session, n, body) => api.call("PUT", `/v1/sessions/${session.id}/iterations/${n}`, body);

describe("a session", () => {
  test("fills in its settings, which open the same session again", async () => {
    const first = await api.open({ decisionMaker: { kind: "largest-gap" }, paretoFront: [[0.4, 0.6]] });
    expect(first.settings).toMatchObject({ tolerance: 1e-6, stop: { maxIterations: 8 }, seed: expect.any(Number) });
    expectNear(first.settings.optimalValue, 0.61 * 0.41);
    const second = await api.open(first.settings);
    expect([second.settings, second.preference]).toEqual([first.settings, first.preference]);
  });

  test("speaks in the user's own signs", async () => {
    const objectives = [{ name: "cost" }, { name: "yield", sense: "max" }];
    const session = await api.send(await api.open({ ideal: [0, 10], nadir: [1, 2], objectives }), [[0.4, 5.2]]);
    expectNear(session.preference.aspiration, [0.7, 7.6]);
    expectNear(session.preference.classification[1], { action: "improve-until", symbol: "<=", level: 7.6 });
    expectNear((await api.get(`/v1/sessions/${session.id}/region?limit=1`)).boxes, [
      { best: [0.4, 10], worst: [1, 5.2], value: 0.31 * 0.71 },
    ]);
  });

  test("keeps each solution's variables, in the pool and as it becomes the best", async () => {
    let session = await api.open({ decisionMaker: { imperfections: { memory: 2 } } });
    session = await api.send(
      session,
      [
        [0.4, 0.4],
        [0.2, 0.8],
      ],
      { variables: [[1], [2]], evaluations: 40 },
    );
    session = await api.send(session, [[0.9, 0.1]]);
    expect([session.best.variables, session.preference.current.variables]).toEqual([[1], [2]]);
    const { solutions } = await api.get(`/v1/sessions/${session.id}/pool`);
    expect(solutions.map(({ variables }) => variables)).toEqual([[1], [2], undefined]);
    const { iterations } = await api.get(`/v1/sessions/${session.id}/iterations`);
    expect(iterations[0]).toMatchObject({ variables: [[1], [2]], evaluations: 40 });
  });

  test("keeps dominated rows in its history, and gives an empty iteration no value", async () => {
    const session = await api.send(
      await api.send(await api.open(), [
        [0.5, 0.7],
        [0.4, 0.6],
      ]),
      [],
    );
    const { iterations } = await api.get(`/v1/sessions/${session.id}/iterations`);
    expect(iterations[0]).toMatchObject({
      solutions: [
        [0.5, 0.7],
        [0.4, 0.6],
      ],
      poolSize: 1,
    });
    expect(iterations[1]).not.toHaveProperty("value");
    expectNear(
      iterations.map(({ volume }) => volume),
      [0.52, 0.16],
    );
  });

  test("computes a volume once, when it is asked for, and keeps it", async () => {
    const session = await api.send(await api.open(), [[0.4, 0.6]]);
    const { key } = api.store.sessions.byId(session.id);
    expect(api.store.figures.volumesOf(key).size).toBe(0);
    await api.get(`/v1/sessions/${session.id}/iterations`);
    api.store.db.prepare("UPDATE figures SET json = ? WHERE session = ?").run('{"share": 0.125}', key);
    expect((await api.get(`/v1/sessions/${session.id}/iterations`)).iterations[0].volume).toBe(0.125);
  });

  test("ranks rows, with equals sharing a rank, and changes nothing", async () => {
    const session = await api.open();
    const ranking = await api.ok("POST", `/v1/sessions/${session.id}/rankings`, {
      solutions: [
        [0.9, 0.9],
        [0.2, 0.6],
        [0.6, 0.2],
      ],
    });
    expect(ranking).toMatchObject({ ranks: [3, 1, 1], preferred: [1, 2] });
    expect(await api.get(`/v1/sessions/${session.id}`)).toEqual(session);
  });

  test("gives the same answer on a worker thread as the library does", async () => {
    const rows = spherePoints(60, 8, seeded(1));
    const { preference } = await api.send(await api.open(unitBox(8)), rows);
    expect(preference).toEqual(openSession(unitBox(8)).send(rows).preference);
    expect(await api.get("/metrics")).toMatch(/adm_search_duration_seconds_count{thread="worker"} [1-9]/);
  });

  test("gives the same answers in a crowd as alone, and a refusal there harms no other", async () => {
    const rowsOf = (index) => (index === 20 ? [[-1e200, -1e200, 0]] : spherePoints(4, 3, seeded(index)));
    const sessions = await Promise.all(times(30, () => api.open(unitBox(3))));
    const answers = await Promise.all(sessions.map((session, index) => put(session, 1, { solutions: rowsOf(index) })));
    answers.forEach(({ body }, index) => {
      if (index === 20) expect(body).toMatchObject({ status: 400, errors: [{ pointer: "/solutions/0" }] });
      else expect(body.preference).toEqual(openSession(unitBox(3)).send(rowsOf(index)).preference);
    });
  });

  test("is listed newest first, in pages, until it is deleted", async () => {
    const [older, newer] = [await api.open(), await api.open()];
    const page = await api.get("/v1/sessions?limit=1&offset=1");
    expect(page.sessions.map(({ id }) => id)).toEqual([older.id]);
    await api.ok("DELETE", `/v1/sessions/${newer.id}`, undefined, { "content-type": "application/json" });
    expect((await api.get("/v1/sessions")).total).toBe(page.total - 1);
    expect((await api.call("GET", `/v1/sessions/${newer.id}/pool`)).body.code).toBe("session-not-found");
  });
});

describe("stopping", () => {
  test("at the last iteration", async () => {
    const session = await api.send(await api.open({ stop: { maxIterations: 1 } }), [[0.4, 0.6]]);
    expect(session).toMatchObject({ status: "finished", stopReason: "max-iterations", completedIterations: 1 });
    expect(session).not.toHaveProperty("preference");
    expect((await put(session, 2, { solutions: [] })).body).toMatchObject({ status: 409, code: "session-ended" });
  });

  test("at the target, which counts only from minIterations on, and may be the optimum itself", async () => {
    const first = await api.send(await api.open({ optimalValue: 0.2501, stop: { targetValue: 1, minIterations: 2 } }), [
      [0.4, 0.6],
    ]);
    expect(first.status).toBe("active");
    expect(await api.send(first, [[0.9, 0.5]])).toMatchObject({ status: "finished", stopReason: "target-reached" });
  });

  test("by the client, as finished or as failed; saying it twice is safe", async () => {
    const finish = ({ id }, body) =>
      api.call("POST", `/v1/sessions/${id}/finish`, body, { "content-type": "application/json" });
    const [done, broken] = [await api.open(), await api.open()];
    for (const _ of [1, 2]) {
      expect((await finish(done)).body).toMatchObject({ status: "finished", stopReason: "client" });
      expect((await finish(broken, { failure: "no licence" })).body).toMatchObject({
        status: "failed",
        failure: "no licence",
      });
    }
    expect((await finish(done, { failure: "late" })).status).toBe(409);
    expect((await api.get("/v1/sessions?status=failed")).sessions.map(({ id }) => id)).toEqual([broken.id]);
  });
});

describe("retries and races", () => {
  test("other content, or an iteration out of turn, names the iteration that is expected", async () => {
    const session = await api.send(await api.open(), [[0.4, 0.6]]);
    const others = [
      { solutions: [[0.4, 0.61]] },
      { solutions: [[0.4, 0.6]], evaluations: 1 },
      { solutions: [[0.4, 0.6]], variables: [[1]] },
    ];
    for (const { body } of [
      ...(await Promise.all(others.map((other) => put(session, 1, other)))),
      await put(session, 3, others[0]),
    ]) {
      expect(body).toMatchObject({
        status: 409,
        expectedIteration: 2,
        detail: expect.stringContaining("expects iteration 2"),
      });
    }
    expect(await api.get(`/v1/sessions/${session.id}`)).toEqual(session);
  });

  test("a retry gets its warnings again", async () => {
    const session = await api.open();
    const first = await api.send(session, [[0.1, 1.3]]);
    expect(first.warnings).toHaveLength(1);
    expect(await api.send(session, [[0.1, 1.3]])).toEqual(first);
  });

  test("of racing clients one wins; those with its content share its answer, and the rest get 409", async () => {
    const session = await api.open();
    const answers = await Promise.all(
      times(10, (index) => put(session, 1, { solutions: [[0.4, index % 2 ? 0.5 : 0.6]] })),
    );
    const winners = answers.filter(({ status }) => status === 200);
    expect(answers.map(({ status }) => status).sort()).toEqual([...times(5, () => 200), ...times(5, () => 409)]);
    expect(new Set(winners.map(({ text }) => text)).size).toBe(1);
    expect((await api.get(`/v1/sessions/${session.id}/iterations`)).iterations).toHaveLength(1);
  });

  test("a session that is finished or deleted during a search does not take the iteration", async () => {
    const [finished, deleted] = [await api.open(unitBox(8)), await api.open(unitBox(8))];
    const answers = [finished, deleted].map((session) =>
      put(session, 1, { solutions: spherePoints(80, 8, seeded(1)) }),
    );
    await Promise.all([
      api.ok("POST", `/v1/sessions/${finished.id}/finish`),
      api.ok("DELETE", `/v1/sessions/${deleted.id}`),
    ]);
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([409, 404]);
  });
});

describe("limits", () => {
  const rows = (count) => times(count, () => [0.5, 0.5]);

  test.each([
    [unitBox(33), /ideal has 33 objectives, and the limit is 32/],
    [unitBox(1), /at least 2/],
    [{ ...unitBox(2), stop: { maxIterations: 1001 } }, /at most 1,000/],
    [{ ...unitBox(2), paretoFront: rows(100_001) }, /limit is .*100,000/],
  ])("of a session's settings are named", async (body, detail) => {
    expect((await api.call("POST", "/v1/sessions", body)).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(detail),
    });
  });

  test("of an iteration, a session and a body are named", async () => {
    let session = await api.open({ paretoFront: rows(100_000) });
    expect((await put(session, 1, { solutions: rows(10_001) })).body.detail).toMatch(/limit is 10,000/);
    for (let step = 0; step < 10; step++)
      session = await api.send(
        session,
        times(10_000, () => [0.1 + step / 20, 0.9 - step / 20]),
      );
    expect((await put(session, 11, { solutions: rows(1) })).body.detail).toMatch(/100,000 solutions a session/);
    expect((await put(session, 11, " ".repeat(2 ** 25 + 1))).body).toMatchObject({
      status: 413,
      detail: expect.stringContaining("32 MiB"),
    });
  });
});
