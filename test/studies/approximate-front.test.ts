import { expect, test } from "vitest";
import { exported, verified } from "../archive/helpers.js";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { unitBox } from "../support/numbers.js";
import { codes, plainStudies, worth } from "../support/studies.js";

const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);

/** Its rows are worth 0.51, 0.6 and 0.51, so the median is 0.51. */
const surveyed = { paretoFront: [[0, 1], ...worth(0.6), [1, 0]], approximateFront: true };
const defineSurveyed = (name, more) => define(name, 2, { optimalValues: undefined, ...surveyed, ...more });
const meansOf = ({ methods }, indicator) => methods.map((method) => method[indicator].mean);

test("each optimum is the best of the front and of the finished runs, and nothing is played again", async () => {
  await defineSurveyed("rough", { horizon: 1 });
  await playAll("rough", "a", 2, () => [worth(0.591)]);
  const before = await summaryOf("rough");
  expect(before.optimumSource).toBe("approximate-front");
  // A regret of 0.009 / 0.09 reaches three targets.
  expectNear([meansOf(before, "accuracy"), meansOf(before, "targetScore")], [[0.591 / 0.6], [3 / 11]]);

  const active = await playRun(api, "rough", "b", 1, [worth(0.8)], { end: false });
  expect([active.warnings, active.best.relativeValue]).toEqual([[], undefined]);
  expectNear((await summaryOf("rough")).methods[0].accuracy.mean, 0.591 / 0.6);
  await api.ok("POST", `/v1/sessions/${active.id}/finish`, {});
  await playRun(api, "rough", "b", 2, [worth(0.591)]);
  const after = await summaryOf("rough");
  expectNear(meansOf(after, "accuracy"), [(0.591 / 0.8 + 0.591 / 0.6) / 2, (1 + 0.591 / 0.6) / 2]);
  expectNear(meansOf(after, "targetScore"), [3 / 22, 14 / 22]);
  expect(after.cautions).toEqual([]);
  expect(after.notes.find(({ code }) => code === "approximate-front").message).toMatch(
    /in 1 of 2 instances, by up to 25.0%/,
  );
  expect(await api.get("/v1/studies/rough/summary.md")).toContain(
    "best of an approximate front and of all finished runs",
  );
  expect(await verified(await exported(api, "rough"))).toMatchObject({ runs: 4, caveats: [], verdict: after.verdict });
});

test("a method that beats the front and its ideal can lead, and a gain is measured against one optimum", async () => {
  const request = {
    problems: [{ label: "rough", ...unitBox(2), ...surveyed, variableCount: 4 }],
    valueFunction: { kind: "linear" },
    instances: { weights: Array.from({ length: 6 }, () => [1, 1]) },
    horizon: 1,
  };
  const [model, placebo] = (await api.ok("PUT", "/v1/suites/box", request)).studies;
  await playAll(model.name, "mine", 6, () => [[[-0.1, 0.32]]], { end: false });
  await playAll(placebo.name, "mine", 6, () => [worth(0.45)], { end: false });
  for (const { name } of [model, placebo]) await playAll(name, "nsga-ii", 6, () => [worth(0.54)], { end: false });
  const summary = await api.get("/v1/suites/box/summary");
  expect(summary).toMatchObject({ cautions: [], reference: "mine", baselines: ["nsga-ii"], rivals: ["nsga-ii"] });
  expect(summary.rankings[0].pairs[0].ahead).toBe("mine");
  expectNear(
    summary.listening.map(({ meanGain }) => meanGain),
    [(0.9 - 0.45) / 0.9, 0],
  );
  expect(codes(summary)).toEqual(expect.arrayContaining(["approximate-front", "beyond-surveyed-ideal"]));
  expect(summary.verdict.join()).toMatch(/nsga-ii is a baseline: a published method/);
  expect(summary.verdict.at(-1)).toContain("The front is approximate");
  const { id } = await api.ok("PUT", `/v1/studies/${model.name}/methods/mine/runs/1`);
  for (const page of ["/suites/box", `/studies/${model.name}`, `/sessions/${id}`])
    expect(await api.get(page)).not.toMatch(/NaN|undefined/);
  expect(summary.verdict.join()).not.toContain("knows the front");
  expect((await verified(await exported(api, "box", "suites"))).caveats).toEqual([]);
});

test("in a suite, a person has one optimum under all decision makers, and none from another problem", async () => {
  const { studies } = await api.ok("PUT", "/v1/suites/shared", {
    problems: ["near", "far"].map((label) => ({ label, ...unitBox(2), ...surveyed })),
    decisionMakers: [{ kind: "trade-off" }, { kind: "satisficing" }],
    valueFunction: { kind: "linear" },
    instances: { weights: [[1, 1]] },
    horizon: 1,
  });
  const isBest = ({ label, decisionMaker }) => label === "far" && decisionMaker === "trade-off";
  for (const study of studies)
    await playAll(study.name, "mine", 1, () => [worth(isBest(study) ? 0.9 : 0.54)], { end: false });
  const [head, ...rows] = (await api.get("/v1/suites/shared/results.csv"))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  expectNear(rows.map((row) => Number(row[head.indexOf("relativeValue")])).sort(), [
    0.54 / 0.9,
    0.54 / 0.6,
    0.54 / 0.6,
    1,
  ]);
});

test("a rival's name is an ordinary one where the problem is no black box", async () => {
  await defineSurveyed("named");
  await playAll("named", "nsga-ii", 2, () => [worth(0.5)]);
  expect((await summaryOf("named")).methods[0].isBaseline).toBe(false);
});

test.each([
  [{ ...unitBox(2), approximateFront: true }, "/approximateFront"],
  [{ problem: "zdt1", ...surveyed }, "/approximateFront"],
  [{ ...unitBox(2), ...surveyed, stop: { targetValue: 0.9 } }, "/stop/targetValue"],
])("%j is refused", async (request, pointer) => {
  const { status, body } = await api.call("PUT", "/v1/studies/refused", request);
  expect([status, body.errors[0].pointer]).toEqual([400, pointer]);
});
