import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { playRun, studyPlayer } from "../../src/baselines/play.js";
import { solverFor } from "../../src/baselines/solver.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { frontProblem } from "../../src/problems/front-problem.js";
import { unflatten } from "../../src/run/rows.js";
import { Run } from "../../src/run/run.js";
import { loadRecord } from "../../src/store/records.js";
import { openApi, useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const api = useApi({ threads: 1 });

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
  const { studies, sessions } = api.store;
  const { iterations, queries } = loadRecord(api.store, sessions.byRun(studies.byName(study).key, method, instance));
  return { iterations, queries };
}

/** Sends the first requests of a baseline's run as a client would. */
async function playAsClient(study, method, instance, source, requests = Infinity) {
  const { id, settings } = await api.ok("PUT", `/v1/studies/${study}/methods/${method}/runs/${instance}`);
  const run = Run.open({ settings });
  const problem = source.front ? frontProblem(source.front) : builtInProblem(source.problem, source.objectiveCount);
  const { iterations, queries } = playRun(run, studyPlayer(run, method, solverFor(problem)));
  const k = settings.ideal.length;
  const calls = iterations.flatMap(({ number, solutions, variables }) => [
    ...queries
      .filter(({ iteration }) => iteration === number)
      .map((query) => [`queries/${query.number}`, { kind: query.kind, points: unflatten(query.points, k) }]),
    [`iterations/${number}`, { solutions: unflatten(solutions, k), variables }],
  ]);
  for (const [path, body] of calls.slice(0, requests)) await api.ok("PUT", `/v1/sessions/${id}/${path}`, body);
}

test("it answers 202 until every run has ended, and then 200; identical requests share the work", async () => {
  await api.ok("PUT", "/v1/studies/first", { problem: "dtlz7", ...small });
  const answers = await Promise.all(times(3, () => start("first", "rpm")));
  expect(answers[0]).toMatchObject({ status: 202, body: { method: "rpm", done: false, finished: 0 } });
  const body = { method: "rpm", done: true, finished: 2, failed: 0, active: 0, missing: 0 };
  expect(await complete("first", "rpm")).toEqual({ status: 200, body });
  expect(record("first", "rpm", 2).iterations).toHaveLength(4);
});

test("a run that is played whole is stored as if a client had sent each request, on a problem and on a front", async () => {
  const methods = ["rpm", "nimbus", "asf", "tchebycheff"];
  const sources = { wells, table: { front } };
  for (const [name, source] of Object.entries(sources)) {
    for (const by of ["server", "client"])
      await api.ok("PUT", `/v1/studies/${name}-${by}`, {
        ...(source.front ?? source),
        ...small,
        ...erring,
        maxSolutions: 3,
      });
  }
  for (const [name, source] of Object.entries(sources)) {
    for (const method of methods) {
      await playAsClient(`${name}-client`, method, 2, source);
      expect((await complete(`${name}-server`, method)).status).toBe(200);
      const own = record(`${name}-server`, method, 2);
      expect(own.iterations).toHaveLength(4);
      expect(own).toEqual(record(`${name}-client`, method, 2));
      const marks = ["server", "client"].map((by) =>
        api.store.studies.runs(api.store.studies.byName(`${name}-${by}`).key),
      );
      expect(marks.map((runs) => runs.at(-1).isBaseline)).toEqual([true, false]);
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
  for (const study of ["whole", "resumed"]) await api.ok("PUT", `/v1/studies/${study}`, definition);
  for (const cut of cuts) await playAsClient("resumed", "tchebycheff", cut, wells, cut);
  for (const study of ["whole", "resumed"]) await complete(study, "tchebycheff");
  for (const cut of cuts) {
    const whole = record("whole", "tchebycheff", cut);
    expect([whole.iterations.length, whole.queries.length]).toEqual([5, 3]);
    expect(record("resumed", "tchebycheff", cut)).toEqual(whole);
  }
});

describe("while a large study is being played", () => {
  async function startLarge(name) {
    await api.ok("PUT", `/v1/studies/${name}`, {
      ...large,
      optimalValues: times(2000, () => 1),
      instances: { count: 2000 },
    });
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
  await first.ok("PUT", "/v1/studies/cut", { ...large, instances: { count: 40 } });
  await start("cut", "rpm", first);
  await until(async () => (await first.get("/v1/sessions")).sessions.some((run) => run.completedIterations > 0));
  await first.close();
  const second = await openApi({ file, threads: 1 });
  expect((await progress("cut", second))[0]).toMatchObject({ active: 0, missing: expect.toSatisfy((n) => n > 0) });
  expect((await complete("cut", "rpm", second)).body.finished).toBe(40);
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

test("a study with nothing of its own to solve takes a problem or a front from the request", async () => {
  const run = async (study, source) => {
    let answer = { status: 202 };
    while (answer.status === 202) answer = await api.call("PUT", `/v1/studies/${study}/baselines/rpm`, source);
    return answer.body;
  };
  const { paretoFront, ...space } = front;
  await api.ok("PUT", "/v1/studies/bare", { ...space, ...small });
  await api.ok("PUT", "/v1/studies/own", { ...front, ...small });
  expect((await run("bare", { problem: "zdt1" })).code).toBe("study-conflict");
  expect((await run("own", { paretoFront: paretoFront.slice(1) })).code).toBe("study-conflict");
  for (const study of ["bare", "own"]) expect((await run(study, { paretoFront })).finished).toBe(2);
  const [bare, own] = ["bare", "own"].map((study) =>
    record(study, "rpm", 1).iterations.map(({ solutions }) => solutions),
  );
  expect(bare).toEqual(own);
});

test("a refusal that comes while playing is told to the next request", async () => {
  await api.ok("PUT", "/v1/studies/full", { problem: "zdt2", ...small });
  await Promise.all(times(100, (index) => api.ok("PUT", `/v1/studies/full/methods/m${index}/runs/1`)));
  expect(await complete("full", "rpm")).toMatchObject({ status: 400, body: { code: "limit-exceeded" } });
  await api.ok("DELETE", "/v1/studies/full/methods/m0");
  expect((await complete("full", "rpm")).status).toBe(200);
});
