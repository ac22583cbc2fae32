import { beforeAll, describe, expect, test } from "vitest";
import { blackBoxOf, setupOf } from "../../src/benchmarks/definition.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { personOf } from "../../src/run/person.js";
import { sendArchive, verified } from "../archive/helpers.js";
import { linesOf, sealed } from "../archive/support.js";
import { useApi } from "../support/api.js";
import { seeded, times } from "../support/numbers.js";

const [api, other] = [useApi(), useApi()];
const SPHERE = { like: "black-box-2", instanceCount: 1, problems: ["dtlz2"] };
const sphere = buildBenchmark("sphere", planOf(SPHERE));
const base = "/v1/benchmarks/sphere";
const ITERATIONS = 3;
const random = seeded(1);

/** Undoes a run's disguise. On DTLZ2 the first two variables give the direction, and the front has the rest at 0.5. */
function variablesFor(run, distance) {
  const { sources, reflections, powers } = sphere.runs[run - 1].disguise;
  // Away from the front's edges, a projection lowers every level alike.
  const direction = () => (distance > 0 ? 0.3 + 0.4 * random() : random());
  const variables = [];
  for (const [index, source] of sources.entries()) {
    const level = (index < 2 ? direction() : 0.5 + distance) ** (1 / powers[index]);
    variables[source] = reflections[index] ? 1 - level : level;
  }
  return variables;
}

/** Plays a few iterations of each run. Returns, by run and iteration, the objectives that were evaluated and shown. */
async function play(name, { evaluates, shows }) {
  await api.ok("PUT", `${base}/entries/${name}`, {});
  const record = [];
  for (const run of [1, 2, 3]) {
    const { id } = await api.ok("PUT", `${base}/entries/${name}/runs/${run}`);
    const objectivesOf = (rows) => rows.map((row) => blackBoxOf(sphere, run).evaluate(row).objectives);
    record.push([]);
    for (let n = 1; n <= ITERATIONS; n++) {
      const [batch, rows] = [times(100, () => variablesFor(run, evaluates)), times(5, () => variablesFor(run, shows))];
      await api.ok("PUT", `/v1/runs/${id}/evaluations/${n}`, { variables: batch });
      await api.ok("PUT", `/v1/runs/${id}/iterations/${n}`, { variables: rows });
      record.at(-1).push({ evaluated: objectivesOf(batch), shown: objectivesOf(rows) });
    }
    await api.ok("POST", `/v1/runs/${id}/finish`, {});
  }
  return record;
}

/** The score from its definition, where `pointsOf` gives what the person sees in an iteration. */
function plainScore(record, pointsOf) {
  const reached = record.flatMap((iterations, index) => {
    const { optimum, median } = sphere.runs[index];
    const { truth } = personOf(setupOf(sphere, index + 1).settings);
    return times(10, (n) => {
      const best = Math.max(
        ...iterations
          .slice(0, n + 1)
          .flatMap(pointsOf)
          .map((point) => truth.score(point)),
      );
      return times(11, (target) => (optimum - best) / (optimum - median) <= 10 ** (-0.5 - target / 4));
    }).flat();
  });
  return (100 * reached.filter(Boolean).length) / reached.length;
}

/** Lowers every level alike until the point is on the unit sphere. */
function ontoSphere(point) {
  const lowered = (step) => point.map((level) => level - step);
  let [low, high] = [0, Math.min(...point)];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    [low, high] = Math.hypot(...lowered(middle)) > 1 ? [middle, high] : [low, middle];
  }
  return lowered(low);
}

const entryOn = async (on, name, path = base) =>
  (await on.get(`${path}/summary`)).entries.find((entry) => entry.name === name);
const records = {};

beforeAll(async () => {
  await api.ok("PUT", base, SPHERE);
  records.front = await play("front", { evaluates: 0.3, shows: 0 });
  records.careless = await play("careless", { evaluates: 0, shows: 0.12 });
});

test("a method that shows front points has no headroom from convergence", async () => {
  const { score, headroom } = await entryOn(api, "front");
  for (const point of records.front.flat().flatMap(({ shown }) => shown))
    expect(Math.hypot(...point)).toBeCloseTo(1, 12);
  expect(score).toBeGreaterThan(5);
  expect(headroom).toEqual({ ifConverged: expect.closeTo(score, 9), ifBestEvaluatedShown: expect.closeTo(score, 9) });
});

test("one that evaluates good points and shows bad ones has it in the other figure", async () => {
  const { score, headroom, byProblem } = await entryOn(api, "careless");
  expect(headroom).toEqual({
    ifConverged: expect.closeTo(
      plainScore(records.careless, ({ shown }) => shown.map(ontoSphere)),
      9,
    ),
    ifBestEvaluatedShown: expect.closeTo(
      plainScore(records.careless, ({ shown, evaluated }) => [...shown, ...evaluated]),
      9,
    ),
  });
  expect([headroom.ifConverged > score + 5, headroom.ifBestEvaluatedShown > score + 40]).toEqual([true, true]);
  expect(byProblem.map((part) => part.headroom)).toEqual([headroom]);
  const { notes } = await api.get(`${base}/summary?entry=careless`);
  const figures = notes
    .find(({ code }) => code === "headroom")
    .message.match(/\d+\.\d/g)
    .map(Number);
  const { ifConverged, ifBestEvaluatedShown: ifBest } = headroom;
  const expected = [ifConverged - score, score, ifConverged, ifBest - score, ifBest];
  for (const [index, figure] of expected.entries()) expect(Math.abs(figures[index] - figure)).toBeLessThan(0.11);
});

test("projections are kept, and each problem has its own figures, with maximised objectives and constraints too", async () => {
  const path = "/v1/benchmarks/mixed";
  await api.ok("PUT", path, { ...SPHERE, problems: ["river-pollution", "water", "zdt1"] });
  await api.ok("PUT", `${path}/entries/a`, {});
  for (let run = 1; run <= 9; run++) {
    expect(await api.get(`${path}/summary`)).toMatchObject({ entries: [] });
    const { id, problem } = await api.ok("PUT", `${path}/entries/a/runs/${run}`);
    await api.ok("PUT", `/v1/runs/${id}/iterations/1`, {
      variables: times(5, () => times(problem.variableCount, random)),
    });
    await api.ok("POST", `/v1/runs/${id}/finish`, {});
  }
  const { headroom, byProblem } = await entryOn(api, "a", path);
  const scope = { kind: "projection", study: api.store.entries.byName("mixed", "a").key, runs: "all" };
  expect(api.store.figures.all(scope).filter(({ json }) => json !== null)).toHaveLength(9);
  expect(byProblem.reduce((sum, part) => sum + part.headroom.ifConverged / 3, 0)).toBeCloseTo(headroom.ifConverged, 9);
  for (const part of byProblem) {
    expect(part.headroom.ifConverged).toBeGreaterThan(part.score - 1e-9);
    expect(part.headroom.ifBestEvaluatedShown).toBeCloseTo(part.score, 9);
  }
});

describe("an archive", () => {
  const archive = async () => (await api.app.inject(`${base}/entries/careless/archive.jsonl.gz`)).rawPayload;
  const edited = async (edit) => sealed(linesOf(await archive()).map(edit));

  test("carries both figures to another server", async () => {
    const { headroom } = await entryOn(api, "careless");
    expect((await verified(await archive())).verdict.join()).toContain(headroom.ifConverged.toFixed(1));
    expect((await sendArchive(other, await archive())).status).toBe(201);
    expect((await entryOn(other, "careless")).headroom).toEqual(headroom);
    await other.ok("DELETE", base);
  });

  test("of format 2 verifies, and gets the first figure alone", async () => {
    const old = await edited(({ bestEvaluated: _, ...line }) => {
      if (line.type === "summary") return { ...line, summary: { ...line.summary, headroom: undefined } };
      return line.type === "archive" ? { ...line, format: 2 } : line;
    });
    await verified(old);
    expect((await sendArchive(other, old)).status).toBe(201);
    const { ifConverged } = (await entryOn(api, "careless")).headroom;
    expect((await entryOn(other, "careless")).headroom).toEqual({ ifConverged });
  });

  test.each(["ifConverged", "ifBestEvaluatedShown"])("does not verify with another %s", async (figure) => {
    const forged = await edited((line) => {
      if (line.type === "summary") line.summary.headroom[figure] += 0.05;
      return line;
    });
    await expect(verified(forged)).rejects.toMatchObject({ code: "archive-differs" });
  });

  test("is refused if it evaluated nothing as good as it showed", async () => {
    const forged = await edited((line) =>
      line.type === "iteration" ? { ...line, bestEvaluated: line.score - 1 } : line,
    );
    await expect(verified(forged)).rejects.toMatchObject({ code: "invalid-archive" });
  });
});
