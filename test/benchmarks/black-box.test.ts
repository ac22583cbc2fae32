import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { blackBoxOf, digestOf } from "../../src/benchmarks/definition.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { sendArchive, verified } from "../archive/helpers.js";
import { linesOf, sealed } from "../archive/support.js";
import { useApi } from "../support/api.js";
import { seeded, times } from "../support/numbers.js";

const [api, other] = [useApi(), useApi()];
const standard = standardBenchmark("black-box-1");
const SMALL = { like: "black-box-1", instanceCount: 1, problems: ["dtlz2", "car-side-impact"] };
const small = buildBenchmark("small", planOf(SMALL));
const base = "/v1/benchmarks/small";
const [SPHERE, CAR] = [0, 1].map((place) => 1 + small.runs.findIndex(({ problem }) => problem === place));
beforeAll(() => api.ok("PUT", base, SMALL));

const random = seeded(1);
const points = (run, count) => times(count, () => times(run.problem.variableCount, random));
async function opened(entry, n = SPHERE, answers = undefined) {
  await api.ok("PUT", `${base}/entries/${entry}`, { answers });
  return api.ok("PUT", `${base}/entries/${entry}/runs/${n}`);
}
const evaluate = ({ id }, n, variables) => api.call("PUT", `/v1/runs/${id}/evaluations/${n}`, { variables });
const show = ({ id }, n, variables) => api.call("PUT", `/v1/runs/${id}/iterations/${n}`, { variables });
const ask = ({ id }, n, points) => api.call("PUT", `/v1/runs/${id}/queries/${n}`, { kind: "ranking", points });
const refusal = ({ status, body }) => [status, body.code];

/** Some feasible and some infeasible points of a run, found with its first batch. */
async function byFeasibility(run) {
  const variables = points(run, 300);
  const { objectives, constraints } = (await evaluate(run, 1, variables)).body;
  const rows = variables.map((row, index) => ({
    row,
    point: objectives[index],
    worst: Math.max(...constraints[index]),
  }));
  return [rows.filter(({ worst }) => worst <= 0), rows.filter(({ worst }) => worst > 0)];
}

describe("black-box-1", () => {
  test("is frozen", () => {
    expect([digestOf(standard), standard.runs.length]).toEqual([standard.digest, 210]);
    expect(standard.digest).toBe("d4b7e882213405ab9d1f6e0e02dd78cd5d0414e80a2a3f29604cd18bf566177f");
  });

  test("shuffles the variables, reflects half, and spreads the powers' logarithms evenly", () => {
    const disguises = standard.runs.map(({ disguise }) => disguise);
    const share = (field, isCounted) => {
      const all = disguises.flatMap((disguise) => disguise[field].map(isCounted));
      return all.filter(Boolean).length / all.length;
    };
    for (const { sources } of disguises) expect(sources.toSorted((a, b) => a - b)).toEqual([...sources.keys()]);
    // A random permutation leaves one variable in its place on average, and a run has 15.
    expect(share("sources", (source, index) => source === index)).toBeLessThan(0.09);
    expect(share("reflections", Boolean)).toBeCloseTo(0.5, 1);
    const below = [0.5, Math.SQRT1_2, 1, Math.SQRT2, 2.0001].map((top) => share("powers", (power) => power < top));
    expect(below).toEqual([0, ...[0.25, 0.5, 0.75].map((part) => expect.closeTo(part, 1)), 1]);
  });

  test("has finite values all over the box, and on its faces", () => {
    const level = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
    const hasFiniteValues = (run, row) => {
      const { bounds, evaluate } = blackBoxOf(standard, run);
      return Object.values(evaluate(row.slice(0, bounds.length)))
        .flat()
        .every(Number.isFinite);
    };
    const inputs = [fc.integer({ min: 1, max: 210 }), fc.array(level, { minLength: 30, maxLength: 30 })];
    fc.assert(fc.property(...inputs, hasFiniteValues), { numRuns: 2000, seed: 1 });
  });

  test("has no baselines, and one like it only problems that can be evaluated", async () => {
    expect(refusal(await api.call("PUT", `${base}/baselines/rpm`))).toEqual([409, "nothing-to-solve"]);
    const unknown = await api.call("PUT", "/v1/benchmarks/no", { ...SMALL, problems: ["zdt1", "three-wells"] });
    expect([...refusal(unknown), unknown.body.errors[0].pointer]).toEqual([
      400,
      "problem-not-evaluable",
      "/problems/1",
    ]);
  });
});

describe("evaluations", () => {
  test("are those of the problem under the run's disguise", async () => {
    const run = await opened("plain");
    const [row] = points(run, 1);
    const { sources, reflections, powers } = small.runs[SPHERE - 1].disguise;
    const [a, b, ...rest] = sources.map((source, i) => Math.abs(reflections[i] - row[source]) ** powers[i]);
    const radius = rest.reduce((sum, x) => sum + (x - 0.5) ** 2, 1);
    const [up, around] = [a, b].map((share) => (share * Math.PI) / 2);
    const sphere = [Math.cos(up) * Math.cos(around), Math.cos(up) * Math.sin(around), Math.sin(up)];
    const objectives = [sphere.map((level) => expect.closeTo(radius * level, 12))];
    // MATLAB sends one row as a plain list.
    expect((await evaluate(run, 1, row)).body).toEqual({ objectives, constraints: [[]], evaluationsLeft: 999 });
  });

  test("are counted once, lapse with the iteration, and are recorded with it", async () => {
    const run = await opened("counted");
    const [first, second] = [points(run, 600), points(run, 399)];
    const raced = await Promise.all(times(3, () => evaluate(run, 1, first)));
    expect(raced.map(({ body }) => body.evaluationsLeft)).toEqual([400, 400, 400]);
    expect(refusal(await evaluate(run, 1, second))).toEqual([409, "batch-conflict"]);
    expect(refusal(await evaluate(run, 2, first))).toEqual([409, "evaluations-spent"]);
    expect((await evaluate(run, 3, second)).body).toMatchObject({ code: "batch-out-of-turn", expectedBatch: 2 });
    const last = await evaluate(run, 2, second);
    expect(refusal(await evaluate(run, 1, first))).toEqual([409, "batch-conflict"]);
    const shown = await show(run, 1, first.slice(0, 5));
    expect([last.body.evaluationsLeft, shown.body.evaluationsLeft, shown.body.completedBatches]).toEqual([1, 1000, 2]);
    expect([(await evaluate(run, 2, second)).body, (await show(run, 1, first.slice(0, 5))).body]).toEqual([
      last.body,
      shown.body,
    ]);
    expect(refusal(await evaluate(run, 3, points(run, 1001)))).toEqual([409, "evaluations-spent"]);
    await show(run, 2, []);
    await api.ok("POST", `/v1/runs/${run.id}/finish`);
    expect(refusal(await evaluate(run, 3, second))).toEqual([409, "session-ended"]);
    const { iterations } = await api.get(`/v1/sessions/${run.id}/iterations`);
    expect(iterations.map(({ evaluations }) => evaluations)).toEqual([999, 0]);
  });

  test("that race with an iteration are charged to it or to the next", async () => {
    const run = await opened("racing");
    for (let n = 1; n <= 10; n++) {
      const requests = [() => show(run, n, points(run, 1)), () => evaluate(run, n, points(run, 7))];
      await Promise.all((n % 2 ? requests : requests.toReversed()).map((send) => send()));
    }
    const { iterations } = await api.get(`/v1/sessions/${run.id}/iterations`);
    const charged = iterations.reduce((sum, { evaluations }) => sum + evaluations, 0);
    expect(charged).toBe(7 * (await api.get(`/v1/runs/${run.id}`)).completedBatches);
  });

  test.each([
    ["a short row", (row) => row.slice(1), "/variables/1"],
    ["NaN", (row) => row.with(2, Number.NaN), "/variables/1/2"],
    ["a value above 1", (row) => row.with(3, 1 + 1e-12), "/variables/1/3"],
    ["a value below 0", (row) => row.with(0, -1e-300), "/variables/1/0"],
  ])("with %s are refused, and cost nothing", async (_, spoil, pointer) => {
    const run = await opened("careless");
    const [good, bad] = points(run, 2);
    for (const send of [evaluate, show])
      expect(await send(run, 1, [good, spoil(bad)])).toMatchObject({ status: 400, body: { errors: [{ pointer }] } });
    expect(await api.get(`/v1/runs/${run.id}`)).toEqual(run);
  });

  test("are closed under the exact rules", async () => {
    await api.ok("PUT", "/v1/benchmarks/exact-1/entries/mine");
    const run = await api.ok("PUT", "/v1/benchmarks/exact-1/entries/mine/runs/1");
    expect(refusal(await evaluate(run, 1, [[0.5]]))).toEqual([409, "evaluations-closed"]);
  });
});

describe("an iteration", () => {
  test("takes at most five rows of variables, and nothing else", async () => {
    const run = await opened("showing");
    const send = (body) => api.call("PUT", `/v1/runs/${run.id}/iterations/1`, { variables: points(run, 1), ...body });
    for (const body of [
      { solutions: [[1, 0, 0]] },
      { evaluations: 1 },
      { variables: undefined },
      { variables: points(run, 6) },
    ])
      expect((await send(body)).body.errors[0].pointer).toBe(`/${Object.keys(body)[0]}`);
    expect((await send({ solutions: [], attributes: [] })).status).toBe(200);
  });

  test("drops its infeasible rows, and a repeat cannot test other ones for free", async () => {
    const run = await opened("showing", CAR);
    const [[good], [bad, worse]] = await byFeasibility(run);
    const { body } = await show(run, 1, [bad.row, good.row]);
    expect(body.warnings.map(({ code }) => code)).toEqual(["infeasible-rows"]);
    expect(body.preference.current).toMatchObject({ objectives: good.point, variables: good.row });
    expect((await show(run, 1, [bad.row, good.row])).body).toEqual(body);
    expect(refusal(await show(run, 1, [worse.row, good.row]))).toEqual([409, "iteration-conflict"]);
    await api.ok("POST", `/v1/runs/${run.id}/finish`);
    expect((await api.get(`/v1/sessions/${run.id}/iterations`)).iterations[0].solutions).toEqual([good.point]);
  });

  test("shares five points with its query, feasible or not", async () => {
    const run = await opened("asking", CAR, "comparisons");
    const [good, [bad]] = await byFeasibility(run);
    expect(refusal(await ask(run, 1, [good[0].point, [-1e200, 0, 0]]))).toEqual([400, "limit-exceeded"]);
    const [points, rows] = ["point", "row"].map((field) => good.slice(0, 5).map((own) => own[field]));
    expect((await ask(run, 1, points)).status).toBe(200);
    for (const { row } of [good[5], bad]) expect(refusal(await show(run, 1, [row]))).toEqual([400, "limit-exceeded"]);
    expect((await show(run, 1, rows)).status).toBe(200);
    // To refuse a point beyond the front would tell where the front is.
    expect((await ask(run, 2, [run.problem.ideal, run.problem.nadir])).status).toBe(200);
  });
});

/** Plays every run with random points, and returns all that the server said on the way. */
async function playEntry(entry, answers) {
  const said = [];
  for (let n = 1; n <= small.runs.length; n++) {
    for (let run = await opened(entry, n, answers); said.push(run) && run.preference; ) {
      const { iteration } = run.preference;
      const variables = points(run, 5);
      const values = (await evaluate(run, iteration, variables)).body;
      const asked = await ask(run, iteration, values.objectives);
      const refused = [await evaluate(run, iteration + 2, variables), await show(run, iteration, [[2]])];
      said.push(values, asked.body, ...refused.map(({ body }) => body));
      run = (await show(run, iteration, variables)).body;
    }
  }
  return said;
}

test.each(["aspirations", "comparisons"])("a run with %s names no problem, person or disguise", async (answers) => {
  const ALLOWED = `id run status stopReason seed answers maxIterations maxSolutions maxEvaluations warnings code
    message completedIterations completedQueries completedBatches evaluationsLeft problem objectives name sense ideal nadir
    variableCount constraintCount constraints preference iteration aspiration reservation weights classification action
    symbol level current index variables query preferred ranks type title detail errors pointer expectedQuery expectedBatch`;
  const said = await playEntry(`blind-${answers}`, answers);
  const [fields, numbers] = [new Set(), new Set()];
  const text = JSON.stringify(said, function (field, value) {
    if (!Array.isArray(this) && field) fields.add(field);
    numbers.add(value);
    return value;
  });
  expect([...fields].filter((field) => !ALLOWED.split(/\s+/).includes(field))).toEqual([]);
  expect(Object.keys(said[0].problem).sort()).toEqual([
    "constraintCount",
    "ideal",
    "nadir",
    "objectives",
    "variableCount",
  ]);
  expect(text).not.toMatch(/dtlz|car-side/);
  const secrets = small.runs.flatMap((run) => [
    run.seed,
    run.optimum,
    ...run.valueFunction.weights,
    ...run.disguise.powers,
  ]);
  expect(secrets.filter((secret) => numbers.has(secret))).toEqual([]);
});

describe("an entry's archive", () => {
  const archiveOn = async (on) => (await on.app.inject(`${base}/entries/mine/archive.jsonl.gz`)).rawPayload;
  let archive = Buffer.alloc(0);
  beforeAll(async () => {
    await playEntry("mine", "comparisons");
    archive = await archiveOn(api);
  });

  test("verifies, and is imported whole", async () => {
    const entry = await api.get(`${base}/entries/mine`);
    expect(await verified(archive)).toMatchObject({ runs: 6, score: entry.score });
    expect((await sendArchive(other, archive)).status).toBe(201);
    expect(await other.get(`${base}/entries/mine`)).toEqual(entry);
    expect(gunzipSync(await archiveOn(other))).toEqual(gunzipSync(archive));
  });

  const infeasible = () => {
    const { evaluate } = blackBoxOf(small, CAR);
    const row = times(50, () => times(7, random)).find((own) => Math.max(...evaluate(own).constraints) > 0);
    return { variables: [row], solutions: [evaluate(row).objectives] };
  };
  test.each([
    [
      "other variables",
      ({ variables }) => ({ variables: variables.map((row) => row.toReversed()) }),
      /infeasible|not those/,
    ],
    [
      "other objectives",
      ({ solutions }) => ({ solutions: solutions.map((row) => row.with(0, row[0] - 1e-6)) }),
      /not those/,
    ],
    ["an infeasible row", infeasible, /infeasible/],
    ["no variables", () => ({ variables: undefined }), /row of variables/],
    ["too many evaluations", () => ({ evaluations: 1001 }), /at most 1,000/],
  ])("with %s is refused", async (_, edit, words) => {
    const lines = linesOf(archive);
    const line = lines.find(
      ({ type, instance, solutions }) => type === "iteration" && instance === CAR && solutions[0],
    );
    Object.assign(line, edit(line));
    await expect(verified(sealed(lines))).rejects.toThrow(words);
  });

  test("with another disguise is refused", async () => {
    const lines = linesOf(archive);
    const { definition } = lines[1];
    definition.runs[0].disguise.powers.fill(1);
    definition.digest = digestOf(definition);
    await expect(verified(sealed(lines))).rejects.toThrow(/powers/);
  });
});
