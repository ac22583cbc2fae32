import { expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { expectNear } from "../support/expect.js";
import { times, unitBox } from "../support/numbers.js";

const open = (k, imperfections, seed, settings = {}) =>
  openSession({ ...unitBox(k), decisionMaker: { imperfections }, seed, ...settings });

/** Rows whose Cobb-Douglas value shows one objective's weight each: h is 1/e there and 1 elsewhere. */
const probes = (k) => times(k, (own) => times(k, (axis) => (axis === own ? 1.01 - Math.exp(-1) : 0.01)));
const weightsSeen = (session, k) => session.rank(probes(k)).values.map((value) => -Math.log(value));

test("noise multiplies each weight by a log-normal draw of the given spread", () => {
  const draws = times(4000, (seed) => weightsSeen(open(2, { noise: 0.3 }, seed), 2).map(Math.log));
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  expectNear(mean(draws.flat()), 0, 0.01);
  expectNear(Math.sqrt(mean(draws.flat().map((x) => x * x))), 0.3, 0.01);
  expectNear(mean(draws.map(([a, b]) => a * b)), 0, 0.005);
});

test("noise is fresh in each iteration, and the same however often one asks", () => {
  const session = open(2, { noise: 0.3 }, 1);
  const first = weightsSeen(session, 2);
  expect(weightsSeen(session, 2)).toEqual(first);
  session.send([[0.4, 0.6]]);
  expect(weightsSeen(session, 2)).not.toEqual(first);
});

test("current follows what is perceived, and best and every value follow the truth", () => {
  const states = times(30, (seed) =>
    open(2, { noise: 1 }, seed).send([
      [0.2, 0.7],
      [0.75, 0.2],
    ]),
  );
  expect(new Set(states.map(({ best }) => best.index))).toEqual(new Set([0]));
  expectNear(states.find(({ preference }) => preference.current.index === 1).preference.current.value, 0.26 * 0.81);
});

test("objectives are kept in proportion to their weights, and the rest are always halfway", () => {
  const valueFunction = { kind: "linear", weights: [1, 2, 5] };
  const kept = times(800, (seed) => {
    const { values, preferred } = open(3, { ignoredObjectives: 2 }, seed, { valueFunction }).rank([
      [0, 1, 1],
      [1, 0, 1],
      [1, 1, 0],
    ]);
    expectNear(values[preferred[0]], 0.51 + (0.5 * valueFunction.weights[preferred[0]]) / 8);
    return preferred[0];
  });
  expectNear(
    times(3, (axis) => kept.filter((own) => own === axis).length),
    [100, 200, 500],
    40,
  );
});

test("mixing blends each objective with another; of two objectives, always the other", () => {
  for (let seed = 0; seed < 10; seed++) {
    const { values } = open(2, { mixing: 0.25 }, seed, { valueFunction: { weights: [2, 1] } }).rank([[0.2, 0.6]]);
    expectNear(values, [(1.01 - 0.3) ** 2 * (1.01 - 0.5)]);
  }
});

test("mixing draws every permutation but the identity", () => {
  const seen = times(100, (seed) =>
    weightsSeen(open(3, { mixing: 1 }, seed, { valueFunction: { weights: [1, 2, 3] } }), 3)
      .map(Math.round)
      .join(""),
  );
  expect([...new Set(seen)].sort()).toEqual(["132", "213", "231", "312", "321"]);
});

test("with a short memory, the current solution is the best of the newest", () => {
  const { preference, best } = open(2, { memory: 2 }, 1).send([
    [0.4, 0.4],
    [0.2, 0.8],
    [0.9, 0.1],
  ]);
  expect([best.index, preference.current.index]).toEqual([0, 1]);
});
