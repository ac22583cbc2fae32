import { expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { unitBox } from "../support/numbers.js";

const api = useApi();

/** Plays the service and the library side by side. */
async function play(k, iterations) {
  const local = openSession(unitBox(k));
  const states = [await api.open(unitBox(k))];
  for (const rows of iterations) {
    states.push(await api.send(states.at(-1), rows));
    expect(states.at(-1)).toMatchObject(local.send(rows));
  }
  const path = `/v1/sessions/${states[0].id}`;
  return {
    path,
    last: states.at(-1),
    warned: states.slice(1).map(({ warnings }) => warnings.some(({ code }) => code === "nothing-inside")),
    volumes: (await api.get(`${path}/iterations`)).iterations.map(({ volume }) => volume),
  };
}

test.each([[[]], [[[3, 4, 5]]]])(
  "after %j it asks about the whole space, whose volume is the whole box",
  async (rows) => {
    const { last, warned, volumes, path } = await play(3, [rows, rows]);
    expect(last).toMatchObject({
      status: "active",
      preference: { aspiration: [0.5, 0.5, 0.5], reservation: [1, 1, 1] },
    });
    expect([warned, volumes]).toEqual([
      [true, rows.length > 0],
      [1, 1],
    ]);
    expect((await api.get(`${path}/region`)).boxes).toMatchObject([{ best: [0, 0, 0], worst: [1, 1, 1] }]);
  },
);

test("a classifying method can go on from a far solution", async () => {
  const { last } = await play(3, [[[3, 4, 5]]]);
  expect(last.preference.current.objectives).toEqual([3, 4, 5]);
  expect(last.preference.classification.map(({ symbol }) => symbol)).toEqual(["0", "<=", "<="]);
});

test("the first solution inside finds the decision maker as if nothing had come before", async () => {
  const { last, volumes } = await play(2, [[], [[3, 4]], [[0.4, 0.6]]]);
  expectNear(last.preference.aspiration, [0.7, 0.3]);
  expectNear(volumes, [1, 1, 0.52]);
});

test("a box that was given up is forgotten for good, in the stored context too", async () => {
  const beside = [[0.5, 1.5]];
  const { warned, volumes, path } = await play(2, [beside, beside, beside, [[0.4, 0.6]]]);
  expect(warned).toEqual([false, true, false, false]);
  expectNear(volumes, [0.5, 1, 1, 0.52]);
  expect((await api.get(`${path}/region`)).boxes).toHaveLength(2);
});

test("with a solution inside, an empty region still ends the session", async () => {
  const { last, volumes } = await play(2, [[[0.4, 0.6]], [], []]);
  expect([last.stopReason, volumes.at(-1)]).toEqual(["region-exhausted", 0]);
});
