import { describe, expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { expectNear } from "../support/expect.js";
import { times, unitBox } from "../support/numbers.js";

const symbolsOf = ({ classification }) => classification.map(({ symbol }) => symbol).join(" ");

describe("random", () => {
  const POOL = times(4, (step) => [0.2 + 0.2 * step, 0.8 - 0.2 * step]);
  const open = (seed, settings = {}, imperfections = undefined) =>
    openSession({ ...unitBox(2), decisionMaker: { kind: "random", imperfections }, seed, ...settings });

  test("draws its aspiration from the box and its current solution from the pool, both uniformly", () => {
    const sessions = times(400, (seed) => open(seed));
    const quadrants = sessions
      .map(({ state }) => state.preference.aspiration)
      .map(([x, y]) => (x > 0.5) + 2 * (y > 0.5));
    const currents = sessions.map((session) => session.send(POOL).preference.current.index);
    for (const draws of [quadrants, currents]) {
      const counts = times(4, (own) => draws.filter((draw) => draw === own).length);
      expectNear(counts, [100, 100, 100, 100], 30);
    }
  });

  test("says the same whatever its value function, and is still scored by it", () => {
    const [a, b] = [
      [9, 1],
      [1, 9],
    ].map((weights) => open(1, { valueFunction: { weights } }).send(POOL));
    expect([a.preference.aspiration, a.preference.current.index]).toEqual([
      b.preference.aspiration,
      b.preference.current.index,
    ]);
    expect([a.best.index, b.best.index]).toEqual([0, 3]);
  });

  test.each([[[0.5, 0.5]], [[0, 0]], [[-1, -1]], [[3, 4]]])("draws until it can trade from %j", (row) => {
    for (const seed of times(20, (own) => own)) {
      const { preference } = open(seed).send([row]);
      expect(symbolsOf(preference)).toMatch(/^(<=? (>=|0)|(>=|0) <=?)$/);
      // No class is forced: each follows from the aspiration.
      for (const [axis, { action }] of preference.classification.entries()) {
        if (action === "free") expect(preference.aspiration[axis]).toBeGreaterThan(0.99);
        if (action === "improve") expect(preference.aspiration[axis]).toBeLessThan(0.01);
      }
    }
  });

  test("picks only among the solutions that it remembers", () => {
    const picks = times(30, (seed) => open(seed, {}, { memory: 2 }).send(POOL).preference.current.index);
    expect(new Set(picks)).toEqual(new Set([2, 3]));
  });
});

describe("scripted", () => {
  const space = { ideal: [0, 10], nadir: [1, 0], objectives: [{ name: "cost" }, { name: "yield", sense: "max" }] };
  const open = (aspirations, settings = {}) =>
    openSession({ ...space, decisionMaker: { kind: "scripted", aspirations }, ...settings });

  test("plays its points in the user's signs, outside the box too, and then stops", () => {
    const aspirations = [
      [0.2, 6],
      [-1, 12],
      [2, 0],
    ];
    const session = open(aspirations, { stop: { maxIterations: 50 } });
    const heard = [];
    for (; session.state.preference; session.send([[0.5, 5]])) heard.push(session.state.preference);
    expect(heard.map(({ aspiration }) => aspiration)).toEqual(aspirations);
    expectNear(heard[0], { iteration: 1, aspiration: [0.2, 6], reservation: [1, 0], weights: [1 / 0.8, 1 / 6] });
    expectNear(heard[2].reservation, [2.01, -0.1]);
    expect(session.state.stopReason).toBe("max-iterations");
  });

  test("is not cut short by the default of 25 iterations", () => {
    expect(open(times(40, () => [0.5, 5])).settings.stop.maxIterations).toBe(40);
  });

  test.each([
    ["a trade", [0.3, 3], "<= >="],
    ["better on both", [0.1, 6], "<= 0"],
    ["worse on both", [0.9, 4], ">= <"],
    ["the same", [0.5, 5], "< 0"],
  ])("an aspiration that is %s gives a feasible classification", (_, aspiration, symbols) => {
    expect(symbolsOf(open([aspiration, aspiration]).send([[0.5, 5]]).preference)).toBe(symbols);
  });

  test.each([
    [undefined, /aspirations is missing/],
    [[], /aspirations is (missing|empty)/],
    [
      [
        [0.5, 5],
        [0.5, 5, 1],
      ],
      /row 2 has 3 .*2 objectives/,
    ],
    [[[1e305, 5]], /row 1 is beyond the limit/],
    [times(1001, () => [0.5, 5]), /1,?000/],
  ])("refuses script %#", (aspirations, message) => {
    expect(() => open(aspirations)).toThrow(message);
  });
});
