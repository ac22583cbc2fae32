import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { seeded, times } from "../support/numbers.js";
import { codes, plainStudies, worth } from "../support/studies.js";

const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);

test("a poor last probe lowers finalAccuracy, which gets a caution, and not chosenAccuracy", async () => {
  await define("probe", 2, { horizon: 3 });
  await playAll("probe", "probing", 2, () => [worth(0.9), worth(0.95), worth(0.5)]);
  await playAll("probe", "steady", 2, () => [worth(0.7), worth(0.8)]);
  const meansBy = async (query) => {
    const { orders, cautions } = await summaryOf("probe", query);
    return {
      means: orders[0].methods.map(({ name, mean }) => [name, mean]),
      cautions: cautions.map(({ code }) => code),
    };
  };
  expectNear(await meansBy("?indicator=chosenAccuracy"), {
    means: [
      ["probing", 0.95],
      ["steady", 0.8],
    ],
    cautions: [],
  });
  expectNear(await meansBy("?indicator=finalAccuracy"), {
    means: [
      ["steady", 0.8],
      ["probing", 0.5],
    ],
    cautions: ["last-iteration-only"],
  });
  expectNear(await meansBy("?indicator=finalAccuracy&horizon=2"), {
    means: [
      ["probing", 0.95],
      ["steady", 0.8],
    ],
    cautions: [],
  });
});

test.each([{ noise: 1 }, { memory: 2 }, { ignoredObjectives: 1 }, { mixing: 1 }])(
  "with %o, chosenAccuracy is the true value of the solution that the person then calls current",
  async (imperfections) => {
    const name = Object.keys(imperfections)[0];
    await define(name, 6, {
      horizon: 4,
      instances: { weights: times(6, () => [1, 3]) },
      decisionMaker: { kind: "smooth-front", imperfections },
    });
    const random = seeded(3);
    const expected = [];
    for (let instance = 1; instance <= 6; instance++) {
      let session = await playRun(api, name, "m", instance, [], { end: false });
      for (let iteration = 1; iteration <= 4; iteration++) {
        const rows = times(2, () => random()).map((x) => [x, 0.5 * (1 - x) ** 2]);
        session = await api.send(session, rows);
        const [x, y] = session.preference.current.objectives;
        expected.push(1.01 - (x + 3 * y) / 4);
      }
      await api.ok("POST", `/v1/sessions/${session.id}/finish`, {});
    }
    const rows = parse(await api.get(`/v1/studies/${name}/results.csv`), { columns: true, cast: true });
    expectNear(
      rows.map((row) => row.chosenAccuracy),
      expected,
    );
    const atHorizon = expected.filter((_, index) => index % 4 === 2).reduce((a, b) => a + b) / 6;
    const [{ chosenAccuracy, accuracy }] = (await summaryOf(name, "?horizon=3")).methods;
    expectNear(chosenAccuracy.mean, atHorizon);
    expect(chosenAccuracy.mean).toBeLessThan(accuracy.mean - 1e-3);
    await api.ok("PUT", `/v1/suites/${name}`, { studies: [name] });
    expectNear(
      (await api.get(`/v1/suites/${name}/summary?indicator=chosenAccuracy&horizon=3`)).rows[0].methods[0].mean,
      atHorizon,
    );
  },
);

test("a point that is asked about and also sent counts once in the caution on effort", async () => {
  await define("effort", 1);
  const four = (from) => times(4, (index) => [from + index / 10, 0.9 - from - index / 10]);
  const play = async (method, askedIn) => {
    let session = await playRun(api, "effort", method, 1, [], { end: false });
    let number = 0;
    for (const iteration of [0, 1]) {
      for (const points of askedIn(iteration))
        await api.ok("PUT", `/v1/sessions/${session.id}/queries/${++number}`, { kind: "ranking", points });
      session = await api.send(session, four(iteration / 20).toReversed());
    }
    await api.ok("POST", `/v1/sessions/${session.id}/finish`, {});
  };
  await play("plain", () => []);
  await play("ranking", (iteration) => [four(iteration / 20)]);
  await play("repeating", (iteration) => [four(0), four(iteration / 20)]);
  await api.ok("PUT", "/v1/suites/effort", { studies: ["effort"] });
  const even = await summaryOf("effort");
  expect(even.methods.map((method) => [method.pointsSeen.mean, method.distinctPoints.mean])).toEqual([
    [8, 8],
    [16, 8],
    [24, 8],
  ]);
  for (const summary of [even, await api.get("/v1/suites/effort/summary")]) {
    expect(codes(summary)).not.toContain("unequal-effort");
    expect(summary.verdict.join()).not.toContain("effort is unequal");
  }
  await play("screening", (iteration) => [four(0.01 + iteration / 20)]);
  const { cautions } = await api.get("/v1/suites/effort/summary");
  expect(cautions.find(({ code }) => code === "unequal-effort").message).toMatch(/"screening".*16.0 against 8.0/);
});
