import { request } from "node:http";
import { describe, expect, test } from "vitest";
import { exported, sendArchive } from "../archive/helpers.js";
import { openApi, playRun, useApi } from "../support/api.js";

const api = useApi();
const small = { problems: ["zdt1"], instances: { count: 2 }, stop: { maxIterations: 2 } };
/** Finding its optima would take a quarter of an hour. */
const huge = { problems: [{ problem: "dtlz7", objectiveCount: 32 }], instances: { count: 5000 } };

const pending = async () => Number(/lane="instances"} (\d+)/.exec((await api.call("GET", "/metrics")).text)[1]);
const storedStudies = (on) => on.store.db.prepare("SELECT count(*) FROM studies").pluck().get();
const within = { timeout: 60_000 };

describe("while a suite is being made", () => {
  test("DELETE stops the work, and the request that waited is told", async () => {
    const put = api.call("PUT", "/v1/suites/huge", huge);
    await expect.poll(pending, within).toBeGreaterThan(0);
    expect((await api.call("DELETE", "/v1/suites/huge")).status).toBe(204);
    expect((await put).body).toMatchObject({ status: 409, detail: expect.stringMatching(/deleted meanwhile/) });
    await expect.poll(pending, within).toBe(0);
    expect(storedStudies(api)).toBe(0);
  });

  test("the work is dropped once its client has gone", async () => {
    const put = request(`${await api.app.listen({ host: "127.0.0.1", port: 0 })}/v1/suites/huge`, { method: "PUT" });
    put.on("error", () => undefined).end(JSON.stringify(huge));
    await expect.poll(pending, within).toBeGreaterThan(0);
    put.destroy();
    await expect.poll(pending, within).toBe(0);
    expect((await api.call("GET", "/v1/suites/huge")).status).toBe(404);
  });

  test("a full disk leaves no study behind", async () => {
    const full = await openApi();
    const { db } = full.store;
    db.pragma(`max_page_count = ${db.pragma("page_count", { simple: true }) + 12}`);
    const many = { ...small, problems: ["zdt1", "zdt2", "zdt3", "dtlz1"], instances: { count: 150 } };
    expect((await full.call("PUT", "/v1/suites/s", many)).status).toBe(507);
    expect([full.store.committer.commits > 1, storedStudies(full)]).toEqual([true, 0]);
    await full.close();
  });
});

describe("a suite grows", () => {
  const larger = { ...small, problems: ["zdt2", "zdt1"], instances: { count: 3 } };
  const instancesOf = ({ studies }) =>
    Promise.all(studies.map(async ({ name }) => (await api.get(`/v1/studies/${name}`)).instances));

  test("by problems and instances, keeps its runs, and has the people of a suite that was made so", async () => {
    const before = await api.ok("PUT", "/v1/suites/growing", small);
    await playRun(api, before.studies[0].name, "mine", 2, [[[0.25, 0.5]]]);
    expect((await api.call("PUT", "/v1/suites/growing", larger)).body.code).toBe("suite-conflict");
    const grown = await api.ok("PATCH", "/v1/suites/growing", larger);
    expect(grown).toMatchObject({ studyCount: 4, instanceCount: 12, progress: [{ finished: 1, missing: 11 }] });
    const direct = await api.ok("PUT", "/v1/suites/direct", { ...larger, problems: ["zdt1", "zdt2"] });
    expect(await instancesOf(grown)).toEqual(await instancesOf(direct));

    const other = await openApi();
    await sendArchive(other, await exported(api, "growing", "suites"));
    for (const on of [api, other]) {
      for (const [verb, body] of [
        ["PATCH", larger],
        ["PUT", larger],
        ["PUT", small],
      ])
        expect(await on.ok(verb, "/v1/suites/growing", body)).toEqual(grown);
    }
    await other.close();
  });

  test.each([
    ["loses a problem", { problems: ["zdt2"] }],
    ["changes a setting", { seed: 2 }],
  ])("but not by a definition that %s", async (_, change) => {
    const before = await api.ok("PUT", "/v1/suites/fixed", small);
    expect((await api.call("PATCH", "/v1/suites/fixed", { ...small, ...change })).body.code).toBe("suite-conflict");
    expect(await api.get("/v1/suites/fixed")).toEqual(before);
  });

  test("only within its limit, even through one of its studies", async () => {
    const given = { ideal: [0, 0], nadir: [1, 1] };
    const problems = ["a", "b"].map((label) => ({ label, ...given }));
    const { studies } = await api.ok("PUT", "/v1/suites/full", { problems, instances: { count: 5000 } });
    const answer = await api.call("PATCH", `/v1/studies/${studies[0].name}`, { instanceCount: 5001 });
    expect(answer.body).toMatchObject({ status: 400, code: "limit-exceeded" });
  });
});

test("a study that is deleted and brought back counts its lost runs as restarts", async () => {
  const [{ name }] = (await api.ok("PUT", "/v1/suites/again", small)).studies;
  for (const instance of [1, 2]) await playRun(api, name, "mine", instance, []);
  await api.ok("DELETE", `/v1/studies/${name}/methods/mine/runs/1`);
  await playRun(api, name, "mine", 1, []);
  await api.ok("DELETE", `/v1/studies/${name}`);
  await api.ok("PUT", "/v1/suites/again", small);
  await playRun(api, name, "mine", 1, []);
  expect((await api.get(`/v1/studies/${name}/summary`)).methods[0].restarts).toBe(3);
  expect((await api.get("/v1/suites/again/summary")).cautions.map(({ code }) => code)).toContain("runs-restarted");
});
