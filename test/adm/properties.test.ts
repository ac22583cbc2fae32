import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { script, vector } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { seeded, unitBox } from "../support/numbers.js";

function preferencesOf({ k, valueFunction, optimism, iterations }, settings = {}, change = (row) => row) {
  const session = openSession({ ...unitBox(k), valueFunction, decisionMaker: { optimism }, ...settings });
  const preferences = [session.state.preference];
  for (const rows of iterations)
    if (session.state.preference) preferences.push(session.send(rows.map(change)).preference);
  return preferences.filter(Boolean);
}

const choices = (preferences) =>
  preferences.map(({ aspiration, reservation, classification }) => ({ aspiration, reservation, classification }));

describe("the potential-region decision maker", () => {
  test("noise below the tolerance on repeated solutions changes nothing", () => {
    fc.assert(
      fc.property(script({ onGrid: fc.constant(false) }), fc.nat(), (session, seed) => {
        const random = seeded(seed);
        // Shrinking can put two coordinates at about the tolerance from each other, where noise does decide.
        const iterations = session.iterations.map((rows) =>
          rows.map((row) => row.map((x) => Math.round(x * 1e5) / 1e5)),
        );
        const withCopies = iterations.map((rows, index) => [
          ...rows,
          ...iterations
            .slice(0, index + 1)
            .flat()
            .map((row) => row.map((x) => x + 2e-8 * (random() - 0.5))),
        ]);
        expect(choices(preferencesOf({ ...session, iterations: withCopies }))).toEqual(
          choices(preferencesOf({ ...session, iterations })),
        );
      }),
    );
  });

  test("without a tolerance, such a copy makes it ask about the sliver between the two", () => {
    const again = (tolerance) => {
      const session = openSession({ ...unitBox(2), tolerance });
      session.send([[0.4, 0.6]]);
      return session.send([[0.4 + 1e-9, 0.6 - 1e-9]]).preference.aspiration;
    };
    expectNear(again(0), [0.4, 0.6], 1e-8);
    expectNear(again(1e-6), [0.2, 0.8]);
  });

  test("every classification is feasible, with any tolerance and any memory", () => {
    const settings = fc.record({ tolerance: fc.constantFrom(0, 1e-6, 0.05, 0.2), memory: fc.constantFrom(1, 100) });
    fc.assert(
      fc.property(script(), settings, (session, { tolerance, memory }) => {
        const decisionMaker = { optimism: session.optimism, imperfections: { memory } };
        for (const { classification } of preferencesOf(session, { tolerance, decisionMaker }).slice(1)) {
          const symbols = classification.map(({ symbol }) => symbol);
          expect(symbols.some((symbol) => symbol.startsWith("<"))).toBe(true);
          expect(symbols.some((symbol) => symbol === ">=" || symbol === "0")).toBe(true);
        }
      }),
    );
  });

  test("ranges of 1e-9 and 1e9 side by side give the same choices as the unit box", () => {
    fc.assert(
      fc.property(
        script({ onGrid: fc.constant(false) }),
        vector(5, fc.constantFrom(1e-9, 1, 1e9)),
        (session, units) => {
          const scale = (row) => row.map((x, axis) => x * units[axis]);
          const scaled = preferencesOf(session, { nadir: units.slice(0, session.k) }, scale);
          expectNear(
            scaled.map(({ aspiration }) => aspiration.map((x, axis) => x / units[axis])),
            preferencesOf(session).map(({ aspiration }) => aspiration),
          );
        },
      ),
    );
  });
});

describe("its rules, on cases worked by hand", () => {
  const after = (settings, ...iterations) => {
    const session = openSession({ ...unitBox(iterations[0][0]?.length ?? 2), ...settings });
    return iterations.map((rows) => session.send(rows)).at(-1);
  };

  test("among equal boxes it takes the lexicographically smallest point", () => {
    expect(after({}, [[0.5, 0.5]]).preference.aspiration).toEqual([0.25, 0.75]);
    expectNear(after({}, [[0.3, 0.3, 0.3]]).preference.aspiration, [0.15, 0.15, 0.65]);
  });

  test("the earliest of equally good solutions is the current one", () => {
    expect(
      after({}, [
        [0.7, 0.2],
        [0.2, 0.7],
      ]).preference.current,
    ).toMatchObject({ iteration: 1, index: 0 });
  });

  test("the region is exhausted once both boxes beside a solution have been asked about", () => {
    expect(after({}, [[0.4, 0.6]], [], [])).toMatchObject({ status: "finished", stopReason: "region-exhausted" });
  });

  test("a dominated solution is withdrawn, and its cuts with it", () => {
    expect(after({}, [[0.6, 0.7]], [[0.4, 0.6]]).preference.reservation).toEqual([1, 0.6]);
  });

  test("an aspiration within 1% of an end gives improve or free", () => {
    const { classification } = after({ valueFunction: { weights: [9, 1] } }, [[0.01, 0.99]]).preference;
    expect(classification).toEqual([
      { action: "improve", symbol: "<" },
      { action: "free", symbol: "0" },
    ]);
  });

  test("where the 1% rules would leave nothing to worsen, they are dropped", () => {
    // The box between the two solutions is [0.001, 0.009] × [0.1, 0.9], and the first solution is the current one.
    const { aspiration, classification } = after(
      { valueFunction: { weights: [1000, 1] } },
      [
        [0.001, 0.9],
        [0.009, 0.1],
      ],
      [],
    ).preference;
    expectNear(aspiration, [0.005, 0.5]);
    expect(classification.map(({ action }) => action)).toEqual(["worsen-until", "improve-until"]);
  });

  test("an aspiration that equals the current value keeps it", () => {
    const kept = [];
    const session = openSession({ ...unitBox(3), stop: { maxIterations: 60 } });
    session.send([
      [0.25, 0.5, 0.75],
      [0.75, 0.25, 0.5],
      [0.5, 0.75, 0.125],
      [0.9, 0.1, 0.25],
    ]);
    for (; session.state.preference; session.send([])) {
      const { aspiration, current, classification } = session.state.preference;
      kept.push(
        ...classification.map(({ action }, axis) => [action === "keep", aspiration[axis] === current.objectives[axis]]),
      );
    }
    expect(kept.some(([isKept]) => isKept)).toBe(true);
    for (const [isKept, isEqual] of kept) expect(isKept).toBe(isEqual);
  });
});
