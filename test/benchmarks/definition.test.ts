import { expect, test } from "vitest";
import { digestOf, instanceViews, runCountOf, setupOf } from "../../src/benchmarks/definition.js";
import { assemble, buildBenchmark, drawPeople } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { openSession } from "../../src/index.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { plainValue } from "../support/plain.js";

const standard = standardBenchmark("exact-1");
const like = (request) => buildBenchmark("mine", planOf({ like: "exact-1", ...request }));
const OWN = {
  label: "line",
  objectives: [{ name: "cost" }, { name: "gain", sense: "max" }],
  ideal: [0, 10],
  nadir: [10, 0],
  paretoFront: [...Array.from({ length: 11 }, (_, level) => [level, level]), [9, 1]],
};

function plainScore({ valueFunction }, { ideal, nadir }, point) {
  const value = plainValue(valueFunction, ideal, nadir, point);
  return valueFunction.kind === "distance" ? value : Math.log(value);
}

test("exact-1 is frozen", () => {
  expect(digestOf(standard)).toBe(standard.digest);
  expect(standard.digest).toBe("4f7ed100b515c63e6f9fc84e1e7ff9d07c80913042137e0b7944b6edfb8f1c98");
});

test("exact-1 has ten people for each problem and value function, each with their own weights and seeds", () => {
  const views = instanceViews(standard);
  const groups = views.map(({ problem, objectiveCount, valueFunction }) =>
    [problem, objectiveCount, valueFunction.kind].join(),
  );
  expect([...new Set(groups)].map((group) => groups.filter((own) => own === group).length)).toEqual(
    new Array(54).fill(10),
  );
  expect(new Set(standard.runs.flatMap(({ seed, publicSeed }) => [seed, publicSeed])).size).toBe(1080);
  expect(new Set(views.map(({ valueFunction }) => valueFunction.weights[0])).size).toBe(540);
  // In a shuffled order, about one neighbour in 60 is of the same group.
  expect(groups.filter((group, index) => group === groups[index - 1]).length).toBeLessThan(25);
});

test("the median and the optimum are those of the value, or of its logarithm", () => {
  for (const instance of standard.runs.slice(0, 30)) {
    const problem = standard.problems[instance.problem];
    const sample = builtInProblem(problem.name, problem.ideal.length).sample(2000, 1);
    const scores = sample.map((point) => plainScore(instance, problem, point)).sort((a, b) => a - b);
    expect(instance.median).toBeCloseTo((scores[999] + scores[1000]) / 2, 8);
    expect(instance.optimum).toBeGreaterThan(scores[1999]);
  }
});

test("a run's setup opens a session with that person", () => {
  const { settings, optimumScore } = setupOf(standard, 2);
  expect(openSession(settings).settings).toEqual(settings);
  expect([settings.seed, optimumScore]).toEqual([standard.runs[1].seed, standard.runs[1].optimum]);
});

test("a person depends on the seed, and not on the slices or on who else is there", () => {
  const plan = planOf({
    like: "exact-1",
    instanceCount: 2,
    problems: ["dtlz1", { problem: "dtlz2", objectiveCount: 4 }],
  });
  const slices = [0, 5].flatMap((from) => drawPeople({ plan, from, to: from ? runCountOf(plan) : 5 }));
  const whole = buildBenchmark("mine", plan);
  expect(assemble("mine", plan, slices)).toEqual(whole);
  expect(whole.runs).toEqual(expect.arrayContaining(like({ instanceCount: 1, problems: "dtlz1" }).runs));

  const seeds = [0, 1, 2].flatMap((seed) => like({ seed, instanceCount: 1, problems: ["dtlz1"] }).runs);
  expect(new Set([...seeds, ...standard.runs].map(({ seed }) => seed)).size).toBe(549);
});

test("a front of one's own keeps its signs, and loses its dominated rows", () => {
  const { problems, runs } = like({ instanceCount: 2, problems: [OWN] });
  expect(problems[0].frontWarnings.map(({ code }) => code)).toEqual(["dominated-rows"]);
  for (const instance of runs) {
    const scores = OWN.paretoFront.slice(0, 11).map((row) => plainScore(instance, OWN, row));
    scores.sort((a, b) => a - b);
    expect([instance.median, instance.optimum]).toEqual([expect.closeTo(scores[5], 9), expect.closeTo(scores[10], 9)]);
  }
});

test.each([
  [{ like: "exact1" }, "/like"],
  [{ like: undefined }, "/like"],
  [{ instances: 3 }, "/instances"],
  [{ instanceCount: 200 }, "/instanceCount"],
  [{ problems: ["dtlz2", "dtlz22"] }, "/problems/1/problem"],
  [{ problems: ["dtlz2", { problem: "dtlz2", objectiveCount: 3 }] }, "/problems/1"],
  [{ problems: [{ problem: "dtlz2", seed: 2 }] }, "/problems/0/seed"],
  [{ problems: [{ ...OWN, label: "zdt1" }] }, "/problems/0/label"],
  [{ problems: [{ ...OWN, paretoFront: undefined }] }, "/problems/0/paretoFront"],
  [{ problems: [{ ...OWN, paretoFront: [[1, 1]] }] }, "/problems/0/paretoFront"],
  [{ problems: [{ ...OWN, paretoFront: [[1, 1], [2]] }] }, "/problems/0/paretoFront/1"],
])("%j is refused at %s", (request, pointer) => {
  const errors = [expect.objectContaining({ pointer })];
  expect(() => like(request)).toThrow(expect.objectContaining({ status: 400, extras: { errors } }));
});
