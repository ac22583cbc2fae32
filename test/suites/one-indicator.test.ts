import fc from "fast-check";
import { expect, test } from "vitest";
import { titlesOf } from "../../src/analysis/suite/titles.js";
import { summariseStudy } from "../../src/reports/study/report.js";
import { verdictOf } from "../../src/reports/study/verdict.js";
import { summariseSuite } from "../../src/reports/suite/report.js";
import { suiteVerdict } from "../../src/reports/suite/verdict.js";
import { useApi } from "../support/api.js";
import { definitionOf, simulateStudy, simulateSuite } from "../support/simulation.js";
import { claimsIn } from "../support/verdict-claims.js";

const api = useApi();

test("where each decision maker has one study, their orders and the word on their agreement have one indicator", () => {
  const definitions = ["smooth-front", "potential-region"].map((kind) =>
    definitionOf("p", 2, { horizon: 2, decisionMaker: { kind }, instances: { count: 2 } }),
  );
  // m0 is ahead in anytime accuracy under both, and in accuracy only under the first.
  const methods = { m0: () => [0.9, 0.9], m1: ({ place }) => [0.1, place === 0 ? 0.8 : 1] };
  for (const [indicator, second, isSame] of [
    ["anytimeAccuracy", "m0,m1", true],
    ["accuracy", "m1,m0", false],
  ]) {
    const claims = claimsIn(suiteVerdict(summariseSuite(simulateSuite(definitions, methods, { indicator }))));
    const orders = claims.filter(({ kind }) => kind === "order");
    expect(orders.map((order) => [order.indicator, [...order.figures.keys()].join()])).toEqual([
      [indicator, "m0,m1"],
      [indicator, second],
    ]);
    expect(claims.find(({ kind }) => kind === "agreement")).toMatchObject({ indicator, isSame });
  }
});

test("the gains on twin problems do not move with an indicator that they are not in", async () => {
  const problems = ["dtlz2", "wfg4", "dtlz1"];
  await api.ok("PUT", "/v1/suites/twins", { problems, instances: { count: 2 }, horizon: 2 });
  while (!(await api.ok("PUT", "/v1/suites/twins/baselines/asf")).done);
  const { listening } = await api.get("/v1/suites/twins/summary");
  expect(listening[0].problemCount).toBe(2);
  for (const indicator of ["evaluations", "volume", "rHv", "iterationsToTarget"])
    expect((await api.get(`/v1/suites/twins/summary?indicator=${indicator}`)).listening).toEqual(listening);
});

test.each([
  [2, 6],
  [3, 7],
  [4, 8],
])("with %i methods and too few runs, a study says that it takes %i", (methodCount, needed) => {
  const methods = Object.fromEntries(
    [0.9, 0.6, 0.3, 0.1]
      .slice(0, methodCount)
      .map((value, at) => [`m${at}`, ({ index }) => [value * (1 - index / 100)]]),
  );
  const verdictOn = (count) =>
    verdictOf(summariseStudy(simulateStudy(definitionOf("p", 2, { instances: { count } }), methods))).join(" ");
  expect(verdictOn(needed - 1)).toMatch(new RegExp(`too few.*that takes at least ${needed}`));
  expect(verdictOn(needed)).toContain("m0 tends to come closer");
});

const titles = (labels) => titlesOf(labels.map((label, at) => ({ name: `hash-${at}`, label, objectiveCount: 2 })));

test("labels that begin alike keep the part that tells them apart", () => {
  const start = "A welded beam under a static load at its tip, in";
  expect(titles([`${start} steel`, `${start} aluminium`, "A welded beam under a moving load at its tip"])).toEqual([
    "A welded beam…steel",
    "A welded beam…aluminium",
    "A welded beam under a moving load at it…",
  ]);
});

test("distinct labels get distinct titles, and never a study's name", () => {
  const label = fc
    .array(fc.constantFrom("a".repeat(39), "b ", "c", "🙂", "…"), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join("").trim());
  fc.assert(
    fc.property(fc.uniqueArray(label, { maxLength: 12 }), (labels) => {
      expect(new Set(titles(labels).filter((title) => !title.includes("hash"))).size).toBe(labels.length);
    }),
    { numRuns: 1000 },
  );
});
