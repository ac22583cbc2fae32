import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { playToEnd } from "../../src/baselines/play.js";
import { runStudies } from "../../src/baselines/run-all.js";
import { solverFor } from "../../src/baselines/solver.js";
import { openApi, useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const api = useApi({ threads: 1 });
let url = "";
beforeAll(async () => {
  url = await api.app.listen({ host: "127.0.0.1", port: 0 });
});

const small = { instances: { count: 2 }, stop: { maxIterations: 4 } };
const large = {
  problem: "zdt2",
  instances: { count: 200 },
  stop: { maxIterations: 100 },
  decisionMaker: { kind: "random" },
};
const erring = { decisionMaker: { imperfections: { errorRate: 0.3 } } };
const front = {
  objectives: [
    { name: "cost", sense: "min" },
    { name: "yield", sense: "max" },
  ],
  ideal: [0, 10],
  nadir: [100, 0],
  paretoFront: times(101, (i) => [i, Math.sqrt(i)]),
};
const wells = { problem: "three-wells", objectiveCount: 3 };

const start = (study, method, on = api) => on.call("PUT", `/v1/studies/${study}/baselines/${method}`);
const progress = async (study, on = api) => (await on.get(`/v1/studies/${study}`)).progress;
const until = async (check) => {
  while (!(await check())) await sleep(5);
};

async function complete(study, method, on = api) {
  for (;;) {
    const { status, body } = await start(study, method, on);
    if (status !== 202) return { status, body };
  }
}

/** All that a run sent and asked. */
function record(study, method, instance) {
  const { studies, sessions, iterations, queries } = api.store;
  const run = sessions.byRun(studies.byName(study).key, method, instance);
  return {
    iterations: times(run.completed, (index) => iterations.one(run.key, index + 1)),
    queries: times(run.queries, (index) => queries.one(run.key, index + 1)),
  };
}

test("it answers 202 until every run has ended, and then 200; identical requests share the work", async () => {
  await api.ok("PUT", "/v1/studies/first", { problem: "dtlz7", ...small });
  const answers = await Promise.all(times(3, () => start("first", "rpm")));
  expect(answers[0]).toMatchObject({ status: 202, body: { method: "rpm", done: false, finished: 0 } });
  const body = { method: "rpm", done: true, finished: 2, failed: 0, active: 0, missing: 0 };
  expect(await complete("first", "rpm")).toEqual({ status: 200, body });
  expect(record("first", "rpm", 2).iterations).toHaveLength(4);
});

test("the server and the command's threads play the same runs, on a problem and on a front", async () => {
  const methods = ["rpm", "nimbus", "asf", "tchebycheff"];
  const sources = { wells, table: { front } };
  for (const [name, source] of Object.entries(sources)) {
    for (const by of ["server", "threads"])
      await api.ok("PUT", `/v1/studies/${name}-${by}`, {
        ...(source.front ?? source),
        ...small,
        ...erring,
        maxSolutions: 3,
      });
  }
  const played = [];
  const studies = Object.entries(sources).map(([name, source]) => ({
    assignment: { server: { url }, study: `${name}-threads`, source },
    orders: methods.map((method) => ({ method, instance: 2 })),
  }));
  await runStudies(studies, 1, (study) => played.push(study));
  expect(played.sort()).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  for (const name of Object.keys(sources)) {
    for (const method of methods) {
      expect((await complete(`${name}-server`, method)).status).toBe(200);
      const own = record(`${name}-server`, method, 2);
      expect(own.iterations).toHaveLength(4);
      expect(own).toEqual(record(`${name}-threads`, method, 2));
    }
  }
});

test("tchebycheff resumes exactly, whichever request it was cut off after", async () => {
  const cuts = [1, 2, 3, 4, 5, 6];
  const definition = {
    ...wells,
    optimalValues: cuts.map(() => 1),
    ...erring,
    maxQueries: 3,
    instances: { count: cuts.length },
    stop: { maxIterations: 5 },
  };
  const solve = solverFor(wells);
  for (const study of ["whole", "by-server", "by-threads"]) await api.ok("PUT", `/v1/studies/${study}`, definition);
  for (const study of ["by-server", "by-threads"]) {
    for (const cut of cuts) {
      const session = await api.ok("PUT", `/v1/studies/${study}/methods/tchebycheff/runs/${cut}`);
      let requests = 0;
      const put = (part) => async (number, body) => {
        const answer = await api.ok("PUT", `/v1/sessions/${session.id}/${part}/${number}`, body);
        if (++requests === cut) throw new Error("cut off");
        return answer;
      };
      const link = { solve, iterate: put("iterations"), query: put("queries") };
      await expect(playToEnd("tchebycheff", session, link)).rejects.toThrow("cut off");
    }
  }
  const orders = cuts.map((instance) => ({ method: "tchebycheff", instance }));
  await runStudies([{ assignment: { server: { url }, study: "by-threads", source: wells }, orders }], 1, () => {});
  for (const study of ["whole", "by-server"]) await complete(study, "tchebycheff");
  for (const cut of cuts) {
    const whole = record("whole", "tchebycheff", cut);
    expect([whole.iterations.length, whole.queries.length]).toEqual([5, 3]);
    for (const study of ["by-server", "by-threads"]) expect(record(study, "tchebycheff", cut)).toEqual(whole);
  }
});

describe("while a large study is being played", () => {
  async function startLarge(name) {
    await api.ok("PUT", `/v1/studies/${name}`, { ...large, stop: { maxIterations: 10 } });
    await start(name, "rpm");
    await until(async () => (await progress(name))[0]?.finished > 0);
  }

  test("a small one has its turn, and deleting the method's runs stops it", async () => {
    await api.ok("PUT", "/v1/studies/brief", { problem: "zdt1", ...small });
    await startLarge("long");
    expect((await complete("brief", "asf")).status).toBe(200);
    expect((await progress("long"))[0].missing).toBeGreaterThan(0);
    await api.ok("DELETE", "/v1/studies/long/methods/rpm");
    await complete("brief", "rpm");
    expect(await progress("long")).toEqual([]);
  });

  test("a study that takes its name is left alone", async () => {
    await startLarge("reused");
    await api.ok("DELETE", "/v1/studies/reused");
    expect((await start("reused", "rpm")).body.code).toBe("study-not-found");
    await api.ok("PUT", "/v1/studies/reused", { problem: "dtlz1", ...small });
    await complete("reused", "asf");
    expect((await progress("reused")).map(({ method }) => method)).toEqual(["asf"]);
    expect((await complete("reused", "rpm")).body.finished).toBe(2);
  });
});

test("a server that closes midway stops, and the same request resumes", async () => {
  const folder = mkdtempSync(join(tmpdir(), "adm-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "adm.sqlite");
  const first = await openApi({ file, threads: 1 });
  await first.ok("PUT", "/v1/studies/cut", { ...large, instances: { count: 6 }, stop: { maxIterations: 30 } });
  await start("cut", "rpm", first);
  await until(async () => (await first.get("/v1/sessions")).sessions.some((run) => run.completedIterations > 0));
  await first.close();
  const second = await openApi({ file, threads: 1 });
  expect((await progress("cut", second))[0].active).toBeGreaterThan(0);
  expect((await complete("cut", "rpm", second)).body.finished).toBe(6);
  await second.close();
});

test.each([
  ["rmp", { problem: "dtlz1" }, 404, "method-not-found", "rpm"],
  ["asf", { problem: "dtlz1", decisionMaker: { kind: "largest-gap" } }, 409, "method-does-not-fit", "weights"],
  ["rpm", { ideal: [0, 0], nadir: [1, 1] }, 409, "nothing-to-solve", "neither a problem nor a paretoFront"],
])("%s in the study %j is refused, and opens no run", async (method, definition, status, code, words) => {
  await api.ok("PUT", `/v1/studies/${code}`, { ...definition, ...small });
  expect(await start(code, method)).toMatchObject({ status, body: { code, detail: expect.stringContaining(words) } });
  expect(await progress(code)).toEqual([]);
});

test("a refusal that comes while playing is told to the next request", async () => {
  await api.ok("PUT", "/v1/studies/full", { problem: "zdt2", ...small });
  await Promise.all(times(100, (index) => api.ok("PUT", `/v1/studies/full/methods/m${index}/runs/1`)));
  expect(await complete("full", "rpm")).toMatchObject({ status: 400, body: { code: "limit-exceeded" } });
  await api.ok("DELETE", "/v1/studies/full/methods/m0");
  expect((await complete("full", "rpm")).status).toBe(200);
});
