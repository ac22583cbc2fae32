import { expect, test } from "vitest";
import { suitePlanFrom } from "../../src/cli/suite-plan.js";
import { definitionsOf } from "../support/suites.js";

test("each table is described, and takes what its reader doubted along", () => {
  const front = ["three-runs.dat", "bracketed-rows.txt"].map((file) => `test/fixtures/faults/${file}`);
  const { remarks, request } = suitePlanFrom({ front });
  expect(remarks[0]).toMatch(/^three-runs has f1 \(min\) and f2 \(min\).*nadir \(10, 10\)\. The front has 10 rows\.$/);
  expect(request.problems.map(({ frontWarnings }) => frontWarnings?.map(({ code }) => code))).toEqual([
    ["merged-sets", "dominated-rows"],
    undefined,
  ]);
});

test("a parameter goes to the models that have it, and an imperfection to all but the placebo", () => {
  const flags = { problems: ["dtlz2"], decisionMakers: ["smooth-front", "scripted", "random"], methods: ["rpm"] };
  const aspirations = [[0.5, 0.5, 0.5]];
  const { request } = suitePlanFrom({ ...flags, aspirations, noise: 0.1 });
  expect(definitionsOf(request).map(({ decisionMaker: own }) => [own.aspirations, own.imperfections])).toEqual([
    [undefined, { noise: 0.1 }],
    [aspirations, { noise: 0.1 }],
    [undefined, undefined],
  ]);
  expect(() => suitePlanFrom({ problems: ["dtlz2"], aspirations })).toThrow("--aspirations is no setting of");
  expect(() => suitePlanFrom({ problems: ["dtlz2"], senses: "max" })).toThrow("Use it with --front");
});

test("value functions take their own parameters, and the people can be independent", () => {
  const flags = { problems: ["dtlz2"], decisionMakers: ["smooth-front"], valueFunctions: ["linear", "ces"] };
  const { request } = suitePlanFrom({ ...flags, exponent: -3, independent: true, maxEvaluations: 500 });
  const shared = { instances: { count: 30, distribution: "simplex", independent: true }, maxEvaluations: 500 };
  expect(definitionsOf(request)).toMatchObject([
    { ...shared, valueFunction: { kind: "linear" } },
    { ...shared, valueFunction: { kind: "ces", exponent: -3 } },
  ]);
});

test("a suite keeps the name that the released version gave it", () => {
  const problems = ["dtlz1", "dtlz2", "convex-dtlz2", "dtlz7"];
  expect(suitePlanFrom({ problems, objectives: [3, 5, 8] }).name).toBe("suite-7d23e9e1");
});
