import fc from "fast-check";
import { expect, test } from "vitest";
import { williamsSquare } from "../../src/trials/orders.js";
import { STORIES } from "../../src/trials/stories.js";
import { useApi } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { baseline, expectRefusal, join, makeTrial } from "../support/trials.js";

const api = useApi();
const good = { problem: "dtlz2", methods: [{ name: "mine" }, baseline("nimbus"), baseline("tchebycheff")] };
const rating = { id: "a", text: "A?", kind: "rating" };

test("the defaults are filled in, and the same definition gives the same links", async () => {
  const first = await api.call("PUT", "/v1/trials/pilot", good);
  const again = await api.call("PUT", "/v1/trials/pilot", good);
  expect([first.status, again.status]).toEqual([201, 200]);
  expect(again.body).toEqual(first.body);
  const { definition, joinUrl, joinCode, previewUrl, participants, warnings } = first.body;
  expect(definition).toMatchObject({ design: "within", maxIterations: 10, maxSolutions: 5, primary: "satisfaction" });
  expect(definition.methods.map(({ answers }) => answers)).toEqual(["aspirations", "classifications", "comparisons"]);
  expect([participants, joinUrl.endsWith(`/join/${joinCode}`), previewUrl.includes(joinCode)]).toEqual([
    20,
    true,
    false,
  ]);
  expect(warnings.map(({ code }) => code)).toEqual(["address-unreachable"]);
  // What a trial answers, less what it has resolved from the problem, defines it again.
  expect((await api.call("PUT", "/v1/trials/pilot", definition)).status).toBe(200);
});

test.each([...STORIES.keys()])("%s comes with its story, and words for each objective", async (problem) => {
  const { definition } = await makeTrial(api, { problem });
  expect(definition.story).toBe(STORIES.get(problem).story);
  expect(STORIES.get(problem).objectives).toHaveLength(definition.ideal.length);
  for (const [axis, { decimals }] of definition.objectives.entries())
    expect(Math.abs(definition.nadir[axis] - definition.ideal[axis]) * 10 ** decimals).toBeGreaterThanOrEqual(100);
});

test.each([
  [{ methods: undefined }, "/methods"],
  [{ methods: [] }, "/methods"],
  [{ methods: [{ name: "Mine" }, { name: "mine" }] }, "/methods/1/name"],
  [{ methods: [baseline("rmp")] }, "/methods/0/name"],
  [{ methods: [baseline("rpm", { answers: "comparisons" })] }, "/methods/0/answers"],
  [{ methods: [baseline("tchebycheff", { answers: "aspirations" })] }, "/methods/0/answers"],
  [{ problem: undefined, ...unitBox(3) }, "/methods/1/baseline"],
  [{ problem: undefined }, "/ideal"],
  [{ problem: "dtlz22" }, "/problem"],
  [
    { problem: undefined, ...unitBox(2), methods: [{ name: "a" }], valueFunction: { kind: "linear" } },
    "/valueFunction",
  ],
  [{ valueFunction: { weights: [1, 2, 3] } }, "/valueFunction/weights"],
  [{ objectives: [{ unit: "kg" }], objectiveCount: 3 }, "/objectives"],
  [{ questions: [rating, rating] }, "/questions/1/id"],
  [{ questions: [{ ...rating, id: "score" }] }, "/questions/0/id"],
  [{ questions: [{ ...rating, kind: "choice" }] }, "/questions/0/options"],
  [{ questions: [{ ...rating, options: ["x", "y"] }] }, "/questions/0/options"],
  [{ questions: [{ ...rating, kind: "text" }] }, "/primary"],
  [{ primary: "comment" }, "/primary"],
  [{ primary: "score" }, "/primary"],
  [{ primary: "final-choice", design: "between" }, "/primary"],
  [{ completionUrl: "javascript:alert(1)" }, "/completionUrl"],
  [{ maxSolutions: 1 }, "/maxSolutions"],
  [{ participant: 3 }, "/participant"],
])("%j is refused at %s, and makes nothing", async (fields, pointer) => {
  expectRefusal(await api.call("PUT", "/v1/trials/bad", { ...good, ...fields }), 400, "invalid-request", pointer);
  expect((await api.call("GET", "/v1/trials/bad")).status).toBe(404);
});

test("a definition may change until someone has joined, and then only the number of people", async () => {
  const put = (fields) => api.call("PUT", "/v1/trials/changing", { ...good, ...fields });
  const { body: trial } = await put({ participants: 4 });
  await join(api, { ...trial, joinCode: trial.previewUrl.split("/").at(-1) });
  expect((await put({ maxIterations: 2 })).body).toMatchObject({
    joinCode: trial.joinCode,
    participants: 4,
    underWay: 0,
  });
  await join(api, trial);
  expectRefusal(await put({ maxIterations: 3 }), 409, "trial-conflict");
  expect((await put({ maxIterations: 2, participants: 6 })).body).toMatchObject({ participants: 6, underWay: 1 });
  await api.ok("POST", "/v1/trials/changing/close");
  expectRefusal(await put({ maxIterations: 2, participants: 7 }), 409, "trial-closed");
});

test("a front of one's own serves baselines and assigned preferences, in its own signs", async () => {
  const paretoFront = spherePoints(60, 2, seeded(1)).map(([cost, loss]) => ({ cost, gain: -loss }));
  const objectives = [
    { name: "cost", unit: "€" },
    { name: "gain", sense: "max", decimals: 4 },
  ];
  const trial = await makeTrial(api, {
    ideal: [0, 0],
    nadir: [1, -1],
    objectives,
    paretoFront,
    valueFunction: { kind: "linear" },
  });
  const { solutions, importance } = await (await join(api, trial)).playUntil("questions");
  const value = ([cost, gain]) => importance[0] * (1.01 - cost) + importance[1] * (1.01 + gain);
  const best = Math.max(...paretoFront.map(({ cost, gain }) => value([cost, gain])));
  expect(solutions.length).toBeGreaterThan(2);
  for (const { objectives, points } of solutions) expect(points).toBeCloseTo((100 * value(objectives)) / best, 8);
  expect(trial.definition.primary).toBe("score");
});

test("in a Williams square each method is equally often in each position, and just after each other", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 8 }), (count) => {
      const rows = williamsSquare(count);
      const share = rows.length / count;
      for (const a of times(count, (method) => method)) {
        for (const position of rows[0].keys()) expect(rows.filter((row) => row[position] === a)).toHaveLength(share);
        for (const b of rows[0].filter((method) => method !== a))
          expect(rows.filter((row) => row.indexOf(b) === row.indexOf(a) + 1)).toHaveLength(share);
      }
    }),
    { numRuns: 20 },
  );
});
