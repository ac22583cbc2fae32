import { describe, expect, test } from "vitest";
import { builtInProblem, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { frontProblem } from "../../src/problems/front-problem.js";
import { isFeasible, numberedSpace, Scales } from "../../src/problems/problem.js";
import { spreadAmong } from "../../src/problems/sampling.js";
import { useApi } from "../support/api.js";
import { dominates } from "../support/fronts.js";
import { seeded, times } from "../support/numbers.js";

const nondominated = (points) => points.filter((point) => !points.some((other) => dominates(other, point)));

/** How far the target that is worst served is from the sample, in ranges. */
function largestHole(sample, targets, { range }) {
  const distance = (a, b) => Math.hypot(...a.map((level, axis) => (level - b[axis]) / range[axis]));
  return Math.max(...targets.map((target) => Math.min(...sample.map((point) => distance(point, target)))));
}

const oneOfEachShape = new Map(PROBLEM_NAMES.map((name) => [builtInProblem(name).shape, name]));

test.each([...oneOfEachShape.values()])("a sample of %s is seeded, nondominated, and leaves no hole", (name) => {
  const problem = builtInProblem(name);
  const { space, weights } = new Scales(problem.definition);
  const sample = problem.sample(200, 1);
  expect(new Set(nondominated(sample).map(String)).size).toBe(200);
  expect(problem.sample(200, 1)).toEqual(sample);
  expect(problem.sample(200, 2)).not.toEqual(sample);
  const random = seeded(1);
  const targets = times(
    12,
    () => problem.solve({ reference: times(space.k, (axis) => space.unscale(axis, random())), weights }).point,
  );
  expect(largestHole(sample, targets, space)).toBeLessThan(space.k === 2 ? 0.02 : 0.2);
});

test("a sample is even, though the points that it is drawn from crowd at one end", () => {
  const crowded = times(2000, (index) => (index / 1999) ** 12).map((level) => [level, 1 - level]);
  expect(largestHole(spreadAmong(crowded, [1, 1], 32, 1), crowded, { range: [1, 1] })).toBeLessThan(0.05);
});

describe("a table", () => {
  const random = seeded(2);
  // Coarse levels give ties, repeats and dominated rows.
  const rows = times(1500, () => [random(), random()]).map(([a, b]) =>
    [a, b, 1 - (a + b) / 2 + 0.1 * random()].map((level) => Math.round(20 * level) / 20),
  );
  const table = frontProblem({ ...numberedSpace([0, 0, 0], [1, 1, 1]), paretoFront: rows });

  test("gives the row that a scan gives, the first among equals", () => {
    const scales = new Scales(table.definition);
    const outcomes = times(150, (trial) => {
      const bounds = trial % 2 ? times(3, random) : undefined;
      const subproblem = {
        reference: rows[trial],
        weights: times(3, (axis) => (axis ? Math.floor(3 * random()) : 1)),
        bounds,
      };
      const costs = rows.map(scales.costOf(subproblem));
      const least = Math.min(...costs);
      const expected = isFeasible(least) ? rows[costs.indexOf(least)] : undefined;
      expect(table.solve(subproblem)?.point).toEqual(expected);
      return expected !== undefined;
    });
    expect(new Set(outcomes).size).toBe(2);
  });
});

describe("over HTTP", () => {
  const api = useApi();

  test("the list says which problems take any number of objectives", async () => {
    const { problems } = await api.get("/v1/problems");
    expect(problems.slice(0, 3).map(({ name, scalable }) => [name, scalable])).toEqual([
      ["three-wells", false],
      ["river-pollution", false],
      ["dtlz2", true],
    ]);
  });

  test("a sample has the size and seed asked for, and the problem's own signs", async () => {
    const { nadir, paretoFront } = await api.get("/v1/problems/wfg4/front?objectiveCount=4&count=7&seed=3");
    expect([nadir, paretoFront]).toEqual([[2, 4, 6, 8], builtInProblem("wfg4", 4).sample(7, 3)]);
    const oxygen = (await api.get("/v1/problems/river-pollution/front")).paretoFront.map(([level]) => level);
    expect([oxygen.length, Math.min(...oxygen).toFixed(1), Math.max(...oxygen).toFixed(1)]).toEqual([
      1000,
      "4.8",
      "6.3",
    ]);
  });

  test.each([
    ["dtlz8/front", 404, "no built-in problem"],
    ["zdt1/front?objectiveCount=3", 400, "always has 2 objectives"],
    ["dtlz1/front?count=10001", 400, "count"],
  ])("%s is refused", async (path, status, words) => {
    const answer = await api.call("GET", `/v1/problems/${path}`);
    expect(answer).toMatchObject({ status, body: { detail: expect.stringContaining(words) } });
  });
});
