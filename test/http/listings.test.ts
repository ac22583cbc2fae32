import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { History } from "../../src/history/service.js";
import { readTasks } from "../../src/history/tasks.js";
import { openSession } from "../../src/index.js";
import { figureTasks } from "../../src/studies/figures.js";
import { SlowFigures } from "../../src/studies/slow-figures.js";
import { NEVER_ABORTED } from "../../src/work/work.js";
import { openApi, useApi } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { scratchFolder } from "../support/processes.js";

const api = useApi();

/** Attributes may have any key, so their answers cannot be held to the document's list of fields. */
async function call(method, url, payload, headers) {
  const response = await api.app.inject({ method, url, payload, headers });
  return { status: response.statusCode, text: response.body, body: response.json() };
}
const put = ({ id }, n, body, query = "", headers = {}) =>
  call("PUT", `/v1/sessions/${id}/iterations/${n}${query}`, body, headers);
const read = async ({ id }, more = "") => (await call("GET", `/v1/sessions/${id}${more}`)).body;
const send = async (session, solutions, more) =>
  (await put(session, session.preference.iteration, { solutions, ...more })).body;
const countOf = (table) => api.store.db.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
const line = (count) => times(count, (row) => [(row + 1) / (count + 1), 1 - (row + 1) / (count + 1)]);

describe("attributes", () => {
  const solutions = [
    [0.4, 0.4],
    [0.2, 0.8],
  ];
  const attributes = [
    { steel: "S355", bolts: [8, 10], checked: true },
    { note: "größer\n日本", more: { a: null } },
  ];

  test("come back in best, current, the pool and the history, and in the library", async () => {
    const settings = { ...unitBox(2), decisionMaker: { imperfections: { memory: 2 } } };
    const local = openSession(settings);
    let session = await send(await api.open(settings), solutions, { attributes, variables: [[1], [2]] });
    local.send(solutions, [[1], [2]], attributes);
    for (const _ of [2, 3]) session = await send(session, [[0.9, 0.1]]);
    for (const { best, preference } of [session, await read(session), local.send([[0.9, 0.1]])])
      expect([best.attributes, preference.current.attributes]).toEqual(attributes);
    expect((await read(session, "/pool")).solutions.map((own) => own.attributes)).toEqual([...attributes, undefined]);
    const { iterations } = await read(session, "/iterations");
    expect(iterations.map((own) => own.attributes)).toEqual([attributes, undefined, undefined]);
    expect(iterations[2].preference.current).toMatchObject({ attributes: attributes[1], variables: [2] });
    const { key } = api.store.sessions.byId(session.id);
    expect(api.store.iterations.one(key, 1)).toMatchObject({ attributes, variables: [[1], [2]] });
    expect(api.store.iterations.exchange(key, 3).aspiration).toEqual(iterations[2].preference.aspiration);
  });

  test("count in a retry, but for the order of their keys", async () => {
    const session = await api.open();
    const first = await put(session, 1, { solutions, attributes });
    const reversed = attributes.map((own) => Object.fromEntries(Object.entries(own).reverse()));
    expect((await put(session, 1, { solutions, attributes: reversed })).text).toBe(first.text);
    for (const other of [undefined, attributes.with(0, { ...attributes[0], steel: "S235" }), attributes.toReversed()])
      expect((await put(session, 1, { solutions, attributes: other })).body.code).toBe("iteration-conflict");
  });
});

describe("a large iteration", () => {
  const solutions = line(1200);
  const variables = times(1200, (row) => times(12, (column) => row + column / 7));

  test("is the same as JSON and as a table, and its last number counts in a retry", async () => {
    const session = await api.open();
    const commits = api.store.committer.commits;
    const first = await put(session, 1, { solutions, variables });
    expect(api.store.committer.commits - commits).toBeGreaterThan(1);
    const csv = solutions.map((row, index) => [...row, ...variables[index]].join()).join("\n");
    expect((await put(session, 1, csv, "?variables=3-14", { "content-type": "text/csv" })).text).toBe(first.text);
    const other = variables.with(-1, variables.at(-1).with(0, 1198));
    expect((await put(session, 1, { solutions, variables: other })).status).toBe(409);

    const history = await api.call("GET", `/v1/sessions/${session.id}/iterations`);
    expect(history.headers["content-length"]).toBeUndefined();
    expect(JSON.stringify(history.body.iterations[0].variables)).toBe(JSON.stringify(variables));
    const pool = (await read(session, "/pool")).solutions;
    expect(pool).toHaveLength(1200);
    expect(pool.filter((own) => `${own.variables}` !== `${variables[own.index]}`)).toEqual([]);
  });

  test("that loses a race leaves nothing behind", async () => {
    const session = await api.open();
    const before = countOf("details");
    const bodies = [variables, variables.toReversed()].map((own) => ({ solutions, variables: own }));
    const answers = await Promise.all(bodies.map((body) => put(session, 1, body)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect([countOf("details") - before, api.store.details.unfinished()]).toEqual([1200, []]);
    await api.ok("DELETE", `/v1/sessions/${session.id}`);
    expect(countOf("details")).toBe(before);
  });

  test("that a crash cut off is removed at the next start", async () => {
    const file = join(scratchFolder(), "adm.sqlite");
    const crashed = await openApi({ file });
    const { key } = crashed.store.sessions.byId((await crashed.open()).id);
    crashed.store.details.writeAhead(key, [{ field: "variables", row: 0, part: 0, json: Buffer.from("[1]") }]);
    expect(crashed.store.details.unfinished()).toHaveLength(1);
    await crashed.close();
    const next = await openApi({ file });
    await expect.poll(() => next.store.details.unfinished()).toEqual([]);
    await next.close();
  });

  test("with one enormous solution gives it back everywhere, and keeps it out of the session's own row", async () => {
    const attributes = [{ text: "é日".repeat(220_000) }];
    const own = { variables: times(5000, (index) => index), attributes: attributes[0] };
    await api.ok("PUT", "/v1/studies/big", { ...unitBox(2), instances: { count: 1 } });
    const run = "/v1/studies/big/methods/m/runs/1";
    const first = await send(await api.ok("PUT", run), [[0.4, 0.6]], { attributes, variables: [own.variables] });
    const second = await send(first, [[0.9, 0.1]]);
    const retried = await put(first, 1, { solutions: [[0.4, 0.6]], attributes, variables: [own.variables] });
    expect(retried.body).toEqual(first);
    const seen = [
      first.best,
      second.preference.current,
      (await read(first)).best,
      (await call("GET", "/v1/sessions?study=big")).body.sessions[0].best,
      (await call("PUT", run)).body.best,
      (await read(first, "/iterations")).iterations[1].preference.current,
      (await read(first, "/pool")).solutions[0],
      (await call("POST", `/v1/sessions/${first.id}/finish`)).body.best,
    ];
    for (const { variables, attributes } of seen)
      expect(JSON.stringify({ variables, attributes })).toBe(JSON.stringify(own));
    expect(JSON.stringify(api.store.sessions.byId(first.id)).length).toBeLessThan(2000);
  });

  test("whose pool stays on the threads, and whose preferred solutions are many, is answered as in the library", async () => {
    const settings = { ...unitBox(32), seed: 1, decisionMaker: { kind: "reference-vector", resolution: 1 } };
    const random = seeded(1);
    const crowd = times(660, (row) => times(32, (axis) => (axis === row % 2 ? 0.9 : 0.01 * random())));
    const local = openSession(settings);
    let session = await api.open(settings);
    api.store.db.prepare("UPDATE sessions SET solutions_sent = 5000 WHERE id = ?").run(session.id);
    for (const rows of [crowd, []]) {
      session = await api.send(session, rows);
      expect(session.preference).toEqual(local.send(rows).preference);
    }
    const { iterations } = await read(session, "/iterations?offset=1");
    expect(iterations[0].preference.preferredSolutions.length).toBeGreaterThan(320);
  });
});

describe("long lists", () => {
  test("come in pages, with a total, when asked to", async () => {
    let session = await api.open();
    for (const [index, row] of line(5).entries()) {
      await api.ok("PUT", `/v1/sessions/${session.id}/queries/${index + 1}`, {
        kind: "choice",
        points: line(index + 2),
      });
      session = await api.send(session, [row], { variables: [[index]] });
    }
    for (const [path, field] of [
      ["iterations", "iterations"],
      ["pool", "solutions"],
      ["queries", "queries"],
    ]) {
      const page = await read(session, `/${path}?offset=2&limit=2`);
      const all = (await read(session, `/${path}`))[field];
      expect(page).toEqual({ [field]: all.slice(2, 4), total: 5 });
      expect((await read(session, `/${path}?offset=4`))[field]).toEqual([all[4]]);
      expect((await read(session, `/${path}?offset=9`))[field]).toEqual([]);
    }
    expect(Object.keys(await read(session, "/pool?nocache=1"))).toEqual(["solutions"]);
  });

  test("are cut off, not ended, when the session is deleted midway", async () => {
    const session = await api.send(await api.open(), line(40), { variables: times(40, () => times(3000, (x) => x)) });
    const response = await api.app.inject({ url: `/v1/sessions/${session.id}/iterations`, payloadAsStream: true });
    api.store.trash.discardSession(api.store.sessions.byId(session.id).key);
    await expect(response.stream().toArray()).rejects.toThrow();
  });

  test("of sessions are the same from a thread, which takes over in a large database", async () => {
    const before = await api.get("/v1/sessions?status=active&limit=2&offset=1");
    const { id } = await api.open();
    api.store.db.prepare("UPDATE sessions SET key = 99999, status = 'failed' WHERE id = ?").run(id);
    expect(await api.get("/v1/sessions?status=active&limit=2&offset=1")).toEqual(before);
  });
});

test("identical requests share the work of a history, and a tiny pool needs no thread", async () => {
  const threaded = [];
  const run = async (name, input) => {
    const task = { ...readTasks, ...figureTasks }[name];
    if (!(task.milliseconds?.(input, api.store) <= 5)) threaded.push(name);
    return task(input, api.store);
  };
  const history = new History(api.store, { run }, new SlowFigures(api.store, { run }));
  const { id } = await api.send(await api.open(unitBox(3)), spherePoints(4, 3, seeded(1)));
  await Promise.all([
    ...times(2, () => history.iterations(id, undefined, NEVER_ABORTED)),
    history.pool(id, undefined, NEVER_ABORTED),
  ]);
  expect(threaded).toEqual(["computeMissing"]);
  api.store.db.prepare("UPDATE sessions SET solutions_sent = 1000 WHERE id = ?").run(id);
  await history.pool(id, undefined, NEVER_ABORTED);
  expect(threaded).toEqual(["computeMissing", "pool"]);
});

test("a front gets each doubt once, as JSON and as a table", async () => {
  const paretoFront = [...line(5), ...times(20, () => [0.9, 0.9])];
  const table = await api.ok("POST", "/v1/sessions", paretoFront.join("\n"), { "content-type": "text/csv" });
  for (const { warnings } of [await api.open({ paretoFront }), table])
    expect(warnings.filter(({ code }) => code === "dominated-rows")).toHaveLength(1);
});
