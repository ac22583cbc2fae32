import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { Space } from "../../src/adm/space.js";
import { rowCheckOn } from "../../src/analysis/study/exchanges.js";
import { builtInProblem, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { playRun, useApi } from "../support/api.js";
import { onSphere, seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { codes, plainStudies, worth } from "../support/studies.js";

const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);
const cautionCodes = ({ cautions }) => cautions.map(({ code }) => code);
const circle = times(401, (at) => [Math.cos, Math.sin].map((part) => part((at * Math.PI) / 800)));

/** Plays a method that answers each preference in turn. */
async function play(study, method, instance, answer) {
  let session = await playRun(api, study, method, instance, [], { end: false });
  while (session.preference) session = await api.send(session, answer(session.preference));
}

describe("rows beyond the front", () => {
  test.each([
    ["a built-in problem", { problem: "dtlz2", objectiveCount: 2 }, 1],
    ["a sample", { ...unitBox(2), paretoFront: circle }, 1],
    [
      "a sample that is maximised",
      {
        ideal: [0, 0],
        nadir: [-1, -1],
        objectives: times(2, () => ({ sense: "max" })),
        paretoFront: circle.map(([x, y]) => [-x, -y]),
      },
      -1,
    ],
  ])("of %s are a caution, and win no lead", async (title, problem, sign) => {
    const name = title.replaceAll(" ", "-");
    await api.ok("PUT", `/v1/studies/${name}`, { ...problem, instances: { count: 8 }, horizon: 1 });
    const at = (radius) => (index) => [
      [onSphere([1, 1.03 + index / 77]).map((level) => Number((sign * radius * level).toFixed(3)))],
    ];
    for (const [method, radius] of Object.entries({ inside: 0.97, on: 1, outside: 1.05 }))
      await playAll(name, method, 8, at(radius));
    const summary = await summaryOf(name);
    const caution = summary.cautions.find(({ code }) => code === "unattainable-rows");
    expect(caution.message).toMatch(/from "inside" \(8 of 8 runs\)\./);
    expect(summary.comparisons.slice(0, 3).map(({ ahead }) => ahead)).toEqual([undefined, undefined, "on"]);
    expect(summary.verdict.join(" ")).not.toContain("inside tends");
    expect(codes(summary)).not.toContain("rows-unchecked");

    await api.ok("PUT", `/v1/suites/${name}`, { studies: [name] });
    const { rankings, rows } = await api.get(`/v1/suites/${name}/summary?reference=on`);
    expect(rankings[0].pairs.map(({ ahead, withheld }) => ahead ?? withheld)).toEqual([
      "unattainable-rows",
      "unattainable-rows",
      "on",
    ]);
    expect(rows[0].methods.map(({ sign }) => sign)).toEqual(["=", undefined, "-"]);
  });

  test.each(PROBLEM_NAMES)("are not found on the front of %s, but are 3% inside it", (name) => {
    const problem = builtInProblem(name);
    const settings = { ...problem.definition, tolerance: 0 };
    const space = new Space(settings);
    const check = rowCheckOn({ settings, problem });
    const isBeyond = (points) =>
      check({ aspiration: settings.ideal, solutions: Float64Array.from(points.flatMap((point) => space.flip(point))) })
        .isBeyondFront;
    const points = problem.sample(20, 7);
    expect(isBeyond(points)).toBeUndefined();
    expect(isBeyond([points[9].map((level, axis) => level - 0.03 * space.range[axis])])).toBe(true);
  });
});

test("with no front, it says that nothing was checked, and names a method that echoes the aspiration", async () => {
  await api.ok("PUT", "/v1/studies/echo", { ...unitBox(2), instances: { count: 1 }, stop: { maxIterations: 3 } });
  await play("echo", "echo", 1, ({ aspiration }) => [aspiration.map((level) => Number(level.toFixed(4)))]);
  await play("echo", "honest", 1, ({ aspiration }) => [onSphere(aspiration.map((level) => level + 0.1))]);
  const summary = await summaryOf("echo");
  expect(codes(summary)).toContain("rows-unchecked");
  expect(summary.cautions).toEqual([
    { code: "echoed-aspiration", message: expect.stringContaining('from "echo" (1 of 1 runs).') },
  ]);
});

test("under reference-vector, a method that repeats one point is a caution, and one that explores is not", async () => {
  await api.ok("PUT", "/v1/studies/still", {
    problem: "dtlz2",
    decisionMaker: { kind: "reference-vector" },
    instances: { count: 3 },
  });
  for (const instance of [1, 2, 3])
    await play("still", "still", instance, ({ iteration }) => [onSphere([1, 1 + iteration / 900, 1])]);
  const random = seeded(1);
  for (const instance of [1, 2, 3])
    await play("still", "exploring", instance, ({ aspiration }) => [
      onSphere(aspiration),
      ...spherePoints(2, 3, random),
    ]);
  const summary = await summaryOf("still");
  expect(summary.cautions).toEqual([
    { code: "own-aspirations", message: expect.stringMatching(/runs of "still" \(3 of 3 runs\) it/) },
  ]);
});

test("a baseline beside another method is marked as exact", async () => {
  while (!(await api.ok("PUT", "/v1/studies/still/baselines/rpm")).done);
  await api.ok("PUT", "/v1/suites/still", { studies: ["still"] });
  const [study, suite] = await Promise.all(["studies", "suites"].map((kind) => api.get(`/v1/${kind}/still/summary`)));
  expect([study.methods.map(({ isBaseline }) => isBaseline), suite.baselines]).toEqual([[false, true, false], ["rpm"]]);
  for (const { verdict } of [study, suite]) expect(verdict.join()).toContain("rpm is an exact baseline");
});

test("unequal evaluations are a caution, and maxEvaluations limits them", async () => {
  await define("costly", 1);
  for (const evaluations of [6000, 1200])
    await playRun(api, "costly", `m${evaluations}`, 1, [worth(0.6)], { evaluations });
  expect((await summaryOf("costly")).cautions).toEqual([
    { code: "unequal-evaluations", message: expect.stringMatching(/6,000 against 1,200.*set maxEvaluations/) },
  ]);

  await define("limited", 1, { maxEvaluations: 1200 });
  const { id } = await playRun(api, "limited", "mine", 1, [worth(0.6)], { evaluations: 1200, end: false });
  const { body } = await api.call("PUT", `/v1/sessions/${id}/iterations/2`, {
    solutions: worth(0.7),
    evaluations: 1201,
  });
  expect(body).toMatchObject({ status: 400, code: "limit-exceeded", errors: [{ pointer: "/evaluations" }] });
  await playRun(api, "limited", "silent", 1, [worth(0.6)]);
  expect(cautionCodes(await summaryOf("limited"))).toEqual(["evaluations-unreported"]);
});

test("the verdict says where the order depends on the indicator, in a study and in a suite", async () => {
  for (const name of ["pace", "pace2"]) {
    await define(name, 2, { label: name });
    await playAll(name, "early", 2, () => [worth(0.8), worth(0.8)]);
    await playAll(name, "late", 2, () => [worth(0.2), worth(0.9)]);
  }
  expect((await summaryOf("pace")).verdict).toContain(
    "The order depends on the indicator: late comes before early by accuracy, and after it by anytime accuracy.",
  );
  const chosen = await summaryOf("pace", "?indicator=anytimeAccuracy");
  expect([chosen.given, chosen.orders[0].methods[0].name]).toEqual([{ indicator: "anytimeAccuracy" }, "early"]);
  await api.ok("PUT", "/v1/suites/pace", { studies: ["pace", "pace2"] });
  const { rankings, verdict } = await api.get("/v1/suites/pace/summary");
  expect(rankings[0].otherOrders).toEqual([{ indicator: "accuracy", methods: ["late", "early"] }]);
  expect(verdict).toContain("The order depends on the indicator: by accuracy it is late and early.");
});

test("targetScore and D-PHI are in the summary and in results.csv", async () => {
  // With equal linear weights the rows score 0.6, 0.5 and 0.5, less a constant: the optimum is 0.1 above the median.
  const paretoFront = [
    [0, 1],
    [0.4, 0.4],
    [1, 0],
  ];
  await define("scored", 1, {
    optimalValues: undefined,
    paretoFront,
    decisionMaker: { kind: "scripted", aspirations: times(2, () => [0.4, 0.4]) },
  });
  // A regret of 0.05 reaches the four targets from 0.316 to 0.056, and 0 reaches all eleven.
  await playRun(api, "scored", "mine", 1, [[[0.405, 0.405]], [[0.4, 0.4]]]);
  const [{ targetScore, dPhi }] = (await summaryOf("scored")).methods;
  expect(targetScore.mean).toBeCloseTo((4 + 11) / 22, 12);
  expect(dPhi.mean).toBeCloseTo(((1.2 - 0.005 / 0.6) ** 2 + 1.2 ** 2) / 2, 12);
  const rows = parse(await api.get("/v1/studies/scored/results.csv"), { columns: true, cast: true });
  expect(Object.keys(rows[0]).slice(-5)).toEqual([
    "closenessEstimated",
    "phase",
    "dPhi",
    "targetScore",
    "chosenAccuracy",
  ]);
  expect(rows.map((row) => row.targetScore)).toEqual([4 / 11, targetScore.mean]);
  await api.ok("PUT", "/v1/suites/scored", { studies: ["scored"] });
  expect((await api.get("/v1/suites/scored/summary?indicator=targetScore")).rows[0].methods[0].mean).toBe(
    targetScore.mean,
  );
  expect((await summaryOf("pace")).methods[0].targetScore).toBeUndefined();
});
