import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { sendArchive, verified } from "../archive/helpers.js";
import { linesOf, sealed } from "../archive/support.js";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const [api, other] = [useApi(), useApi()];
const OWN = {
  label: "line",
  objectives: [{ name: "cost" }, { name: "yield", sense: "max" }],
  ideal: [0, 10],
  nadir: [10, 0],
  paretoFront: times(41, (i) => [i / 4, i / 4]),
};
const SMALL = { like: "exact-1", instanceCount: 1, problems: [{ problem: "dtlz2", objectiveCount: 3 }, OWN] };
const base = "/v1/benchmarks/small";
const onSphere = (point) => point.map((level) => Math.abs(level) / Math.hypot(...point));
const five = times(5, (i) => onSphere([1 + i, 2, 3]));

let sphereRun = 0;
beforeAll(async () => {
  await api.ok("PUT", base, SMALL);
  sphereRun = (await api.get(`${base}/instances`)).instances.find(({ problem }) => problem === "dtlz2").run;
});

async function opened(entry, answers, n = sphereRun) {
  await api.ok("PUT", `${base}/entries/${entry}`, { answers });
  return api.ok("PUT", `${base}/entries/${entry}/runs/${n}`);
}
const show = ({ id }, n, solutions) => api.call("PUT", `/v1/runs/${id}/iterations/${n}`, { solutions });
const ask = ({ id }, n, points, kind = "choice") => api.call("PUT", `/v1/runs/${id}/queries/${n}`, { kind, points });
const refusal = ({ status, body }) => [status, body.code];

/** Plays every run by `derive`, and returns all that the server said on the way. */
async function playEntry(entry, answers, derive, benchmark = base, on = api) {
  const said = [];
  const { runCount } = await on.ok("PUT", `${benchmark}/entries/${entry}`, { answers, about: "A test." });
  for (let n = 1; n <= runCount; n++) {
    let run = await on.ok("PUT", `${benchmark}/entries/${entry}/runs/${n}`);
    while (run.preference) {
      const solutions = await derive(run, said);
      said.push(run);
      run = await on.ok("PUT", `/v1/runs/${run.id}/iterations/${run.preference.iteration}`, { solutions });
    }
    said.push(run, await on.get(`/v1/runs/${run.id}`));
  }
  return said;
}

const project = ({ problem, preference: { aspiration } }) => [
  problem.name === "line" ? times(2, () => Math.max(0, Math.min(10, Math.round(aspiration[0])))) : onSphere(aspiration),
];

describe("a benchmark", () => {
  test("is there from the start if it is a standard, and cannot be changed", async () => {
    expect((await api.get("/v1/benchmarks")).benchmarks.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["exact-1", "small"]),
    );
    expect(await api.get("/v1/benchmarks/exact-1")).toMatchObject({ runCount: 540, isStandard: true });
    expect((await api.get("/v1/benchmarks/exact-1/entries/rpm")).runs).toHaveLength(540);
    for (const verb of ["PUT", "DELETE"])
      expect(refusal(await api.call(verb, "/v1/benchmarks/exact-1", SMALL))).toEqual([409, "benchmark-conflict"]);
    expect(refusal(await api.call("PUT", "/v1/benchmarks/exact-1/entries/rpm"))).toEqual([409, "entry-conflict"]);
  });

  test("of one's own is joined by the same request, and by no other", async () => {
    expect((await api.call("PUT", base, { ...SMALL, seed: 1 })).status).toBe(200);
    expect(refusal(await api.call("PUT", base, { ...SMALL, seed: 2 }))).toEqual([409, "benchmark-conflict"]);
  });

  test("takes its entries along when it is deleted", async () => {
    await api.ok("PUT", "/v1/benchmarks/brief", SMALL);
    await api.ok("PUT", "/v1/benchmarks/brief/entries/a");
    const { id } = await api.ok("PUT", "/v1/benchmarks/brief/entries/a/runs/1");
    await api.ok("DELETE", "/v1/benchmarks/brief");
    expect((await api.call("GET", `/v1/runs/${id}`)).status).toBe(404);
    expect((await api.ok("PUT", "/v1/benchmarks/brief", SMALL)).entries).toEqual([]);
  });
});

describe("the rules", () => {
  test("refuse what is not attainable, too many rows and queries, and change nothing", async () => {
    const run = await opened("honest");
    expect(refusal(await show(run, 1, [five[0], five[1].map((level) => 0.9999 * level)]))).toEqual([
      400,
      "unattainable",
    ]);
    expect(refusal(await show(run, 1, [...five, five[0]]))).toEqual([400, "limit-exceeded"]);
    expect(refusal(await show(run, 1, [[1e200, 1, 1]]))).toEqual([400, "limit-exceeded"]);
    expect(refusal(await ask(run, 1, five))).toEqual([409, "queries-closed"]);
    expect(await api.get(`/v1/runs/${run.id}`)).toEqual(run);
    const first = await show(run, 1, [...five.slice(1), [1, 1, 1]]);
    expect([first.status, (await show(run, 1, [...five.slice(1), [1, 1, 1]])).body]).toEqual([200, first.body]);
  });

  test("hold a front of one's own to its rows, in the user's signs", async () => {
    const { instances } = await api.get(`${base}/instances`);
    const run = await opened("honest", undefined, instances.find(({ problem }) => problem === "line").run);
    expect(refusal(await show(run, 1, [[5, 5.1]]))).toEqual([400, "unattainable"]);
    expect((await show(run, 1, [[5, 4.9]])).status).toBe(200);
  });

  test("allow one query an iteration, and five different points in all", async () => {
    const run = await opened("asking", "comparisons");
    expect(run.preference).toEqual({ iteration: 1 });
    const nearly = five[0].map((level) => level + 5e-7);
    expect(refusal(await ask(run, 1, [five[0], nearly]))).toEqual([400, "invalid-request"]);
    expect(refusal(await ask(run, 1, [five[0], [0.1, 0.1, 0.1]]))).toEqual([400, "unattainable"]);
    const box = { kind: "aspiration", best: [0, 0, 0], worst: [1, 1, 1] };
    expect(refusal(await api.call("PUT", `/v1/runs/${run.id}/queries/1`, box))).toEqual([409, "queries-closed"]);
    const first = await ask(run, 1, five.slice(0, 4), "ranking");
    expect((await ask(run, 1, five.slice(0, 4), "ranking")).body).toEqual(first.body);
    expect(refusal(await ask(run, 2, five.slice(0, 2)))).toEqual([409, "queries-spent"]);
    expect(refusal(await show(run, 1, [five[4], [1, 1, 1]]))).toEqual([400, "limit-exceeded"]);
    expect((await show(run, 1, [nearly, ...five.slice(1)])).status).toBe(200);
    expect((await ask(run, 2, five)).status).toBe(200);
  });

  test("fix an entry's answers once a run has been open, and count a restart", async () => {
    await api.ok("PUT", `${base}/entries/fickle`, { answers: "comparisons" });
    const run = await opened("fickle", "aspirations");
    await api.ok("DELETE", `${base}/entries/fickle/runs/${sphereRun}`);
    expect(refusal(await api.call("PUT", `${base}/entries/fickle`, { answers: "comparisons" }))).toEqual([
      409,
      "entry-conflict",
    ]);
    const again = await opened("fickle");
    expect({ ...again, id: run.id }).toEqual(run);
    await api.ok("POST", `/v1/runs/${again.id}/finish`, { failure: "gave up" });
    expect((await api.call("DELETE", `${base}/entries/fickle/runs/${sphereRun}`)).status).toBe(409);
    const runs = [{ run: sphereRun, regrets: times(10, () => 100), failure: "gave up" }];
    expect(await api.get(`${base}/entries/fickle`)).toMatchObject({ restarts: 1, failed: 1, score: 0, runs });
  });
});

describe("a run is blind", () => {
  const RUN =
    "id run status stopReason seed problem answers maxIterations maxSolutions completedIterations completedQueries";
  const ALLOWED = [
    ...`${RUN} warnings preference name objectives sense ideal nadir code message`.split(" "),
    ..."iteration aspiration reservation weights classification action symbol level current index".split(" "),
    ..."query preferred ranks type title detail errors pointer expectedIteration expectedQuery".split(" "),
  ];
  const CODES =
    "beyond-nadir suspect-sign query-out-of-turn unattainable queries-closed queries-spent iteration-out-of-turn".split(
      " ",
    );

  test.each(["aspirations", "comparisons"])("with %s: no answer, warning or refusal says more", async (answers) => {
    const said = await playEntry(`blind-${answers}`, answers, async (run, said) => {
      const { ideal, nadir, name } = run.problem;
      const { iteration } = run.preference;
      const points = name === "line" ? times(3, (i) => [i + iteration / 4, i + iteration / 4]) : five.slice(0, 3);
      for (const number of [1, 2]) said.push((await ask(run, run.completedQueries + number, points, "ranking")).body);
      said.push((await show(run, iteration, [ideal])).body, (await show(run, iteration + 1, points)).body);
      return [...points, nadir.map((level, axis) => 2 * level - ideal[axis])];
    });
    const [fields, numbers, codes] = [new Set(), new Set(), new Set()];
    JSON.stringify(said, function (field, value) {
      if (!Array.isArray(this) && field) fields.add(field);
      if (field === "code") codes.add(value);
      if (typeof value === "number") numbers.add(value);
      return value;
    });
    expect([...fields].filter((field) => !ALLOWED.includes(field))).toEqual([]);
    expect([...codes].filter((code) => !CODES.includes(code))).toEqual([]);
    expect(fields.has("aspiration")).toBe(answers === "aspirations");
    const { settings } = await api.get(`/v1/sessions/${said.at(-1).id}`);
    const secrets = [settings.seed, settings.optimalValue, ...settings.valueFunction.weights];
    expect(secrets.filter((secret) => numbers.has(secret) || JSON.stringify(said).includes(String(secret)))).toEqual(
      [],
    );
  });

  test("to the session routes, which show it only after its end, and never write it", async () => {
    const { id } = await opened("private");
    const path = `/v1/sessions/${id}`;
    const reads = ["", "/iterations", "/pool", "/region", "/queries"]
      .map((view) => path + view)
      .concat(`/sessions/${id}`);
    const statuses = async (requests) =>
      (await Promise.all(requests.map((own) => api.call(...own)))).map(({ status }) => status);
    const writes = [
      ["PUT", `${path}/iterations/2`, { solutions: [[0, 0, 0]] }],
      ["PUT", `${path}/queries/1`, { kind: "choice", points: five }],
      ["POST", `${path}/rankings`, { solutions: five }],
      ["POST", `${path}/finish`],
      ["DELETE", path],
    ];
    await show({ id }, 1, five);
    for (const status of [404, 200]) {
      expect(await statuses(reads.map((url) => ["GET", url]))).toEqual(reads.map(() => status));
      expect(await statuses(writes)).toEqual(writes.map(() => 409));
      expect((await api.call("GET", `${base}/solutions.csv`)).text.includes("private")).toBe(status === 200);
      await api.ok("POST", `/v1/runs/${id}/finish`);
    }
    expect([(await api.get("/v1/sessions")).total, (await api.get("/v1/studies")).total]).toEqual([0, 0]);
    expect((await api.call("GET", `/v1/runs/${(await other.open()).id}`)).status).toBe(404);
  });
});

describe("an entry's archive", () => {
  const archiveOf = async (path, on = api) => (await on.app.inject(`${path}/archive.jsonl.gz`)).rawPayload;
  let archive = Buffer.alloc(0);
  let entry = {};
  beforeAll(async () => {
    await playEntry("mine", "aspirations", project);
    [archive, entry] = [await archiveOf(`${base}/entries/mine`), await api.get(`${base}/entries/mine`)];
  });
  const edited = (type, edit) => {
    const lines = linesOf(archive);
    edit(lines.find((line) => line.type === type));
    return sealed(lines);
  };

  test("verifies, and joins another server's entries with the same score", async () => {
    expect(entry.score).toBeGreaterThan(10);
    expect(await verified(archive)).toMatchObject({ kind: "entry", runs: 6, score: entry.score });
    const imported = await sendArchive(other, archive);
    expect(imported).toMatchObject({
      status: 201,
      headers: { location: `${base}/entries/mine` },
      body: { score: entry.score },
    });
    await playEntry("theirs", "aspirations", () => [], base, other);
    expect(await other.get(`${base}/entries/mine`)).toEqual(entry);
    expect((await other.get(`${base}/summary`)).entries.map(({ name }) => name)).toEqual(["mine", "theirs"]);
    expect(gunzipSync(await archiveOf(`${base}/entries/mine`, other))).toEqual(gunzipSync(archive));
    expect(refusal(await sendArchive(other, archive))).toEqual([409, "entry-conflict"]);
  });

  test.each([
    [
      "a solution that cannot exist",
      "iteration",
      (line) => line.solutions.push(line.solutions[0].length === 2 ? [0, 10] : [0, 0, 0]),
      /not attainable/,
    ],
    ["a better score", "iteration", (line) => Object.assign(line, { score: line.score + 0.1 }), /score/],
    ["a lower optimum", "benchmark", ({ definition }) => definition.runs[0].optimum--, /optimum/],
    ["a higher total", "summary", ({ summary }) => Object.assign(summary, { targetScore: 0.99 }), /targetScore/],
    [
      "a standard's name",
      "benchmark",
      ({ definition }) => Object.assign(definition, { name: "exact-1" }),
      /another benchmark/,
    ],
  ])("with %s is refused", async (_, type, edit, words) => {
    await other.call("DELETE", `${base}/entries/mine`);
    await expect(verified(edited(type, edit))).rejects.toThrow(words);
    expect((await sendArchive(other, edited(type, edit))).body.detail).toMatch(words);
    expect((await other.call("GET", `${base}/entries/mine`)).status).toBe(404);
  });

  test("is refused by a benchmark of that name with other people, and under a reference's name", async () => {
    await other.ok("DELETE", base).catch(() => undefined);
    await other.ok("PUT", base, { ...SMALL, seed: 2 });
    expect(refusal(await sendArchive(other, archive))).toEqual([409, "benchmark-conflict"]);
    await api.ok("PUT", "/v1/benchmarks/exact-1/entries/begun");
    const lines = linesOf(await archiveOf("/v1/benchmarks/exact-1/entries/begun"));
    expect((await sendArchive(other, sealed(lines))).status).toBe(201);
    lines[0].name = "rpm";
    expect(refusal(await sendArchive(other, sealed(lines)))).toEqual([409, "entry-conflict"]);
  });

  test.each(["nimbus", "tchebycheff"])("of the baseline %s shows that it keeps the rules", async (method) => {
    while ((await api.call("PUT", `${base}/baselines/${method}`)).status === 202);
    const { score, done } = await api.get(`${base}/entries/${method}`);
    expect([done, (await verified(await archiveOf(`${base}/entries/${method}`))).score]).toEqual([true, score]);
    expect(refusal(await api.call("PUT", `${base}/entries/${method}/runs/1`))).toEqual([409, "entry-conflict"]);
  });
});

test("a client's own method is not mixed with a baseline of its name", async () => {
  await opened("guess");
  expect(refusal(await api.call("PUT", `${base}/baselines/guess`))).toEqual([409, "entry-conflict"]);
  await other.ok("PUT", "/v1/studies/s", { problem: "dtlz2", instances: { count: 2 } });
  await other.ok("PUT", "/v1/studies/s/methods/guess/runs/1");
  expect(refusal(await other.call("PUT", "/v1/studies/s/baselines/guess"))).toEqual([409, "method-taken"]);
});
