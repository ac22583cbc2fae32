import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nearestDirection } from "../../src/adm/models/directions.js";
import { widestGap } from "../../src/adm/models/widest-gap.js";
import { openSession } from "../../src/index.js";
import { vector } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

const POOL = [
  [0, 1],
  [0.1, 0.8],
  [0.2, 0.7],
  [0.5, 0.4],
  [1, 0],
];
const open = (decisionMaker, settings = {}) => openSession({ ...unitBox(2), decisionMaker, seed: 1, ...settings });

describe.each(["reference-vector", "largest-gap"])("%s", (kind) => {
  test("opens, learns four times, decides three times and stops", () => {
    const session = open({ kind }, { stop: { maxIterations: 100 } });
    const phases = [];
    for (; session.state.preference; session.send(POOL)) phases.push(session.state.preference.phase);
    expect(phases).toEqual(["opening", ...times(4, () => "learning"), ...times(3, () => "decision")]);
    expect(session.state.stopReason).toBe("max-iterations");
  });

  test("draws uniformly from the box, and draws again while the pool is empty", () => {
    const draws = times(
      400,
      (seed) => open({ kind }, { seed, ideal: [10, -1], nadir: [20, 1] }).state.preference.aspiration,
    );
    const quadrants = times(4, (q) => draws.filter(([x, y]) => (x > 15) + 2 * (y > 0) === q).length);
    expectNear(quadrants, [100, 100, 100, 100], 30);
    expect(draws.every(([x, y]) => x >= 10 && x <= 20 && Math.abs(y) <= 1)).toBe(true);
    const session = open({ kind });
    const first = session.state.preference.aspiration;
    expect(session.send([]).preference.aspiration).not.toEqual(first);
  });
});

describe("reference-vector", () => {
  const model = { kind: "reference-vector", resolution: 2 };

  test("learns along the emptiest direction", () => {
    const { aspiration, ranges, preferredSolutions, reservation } = open(model).send(POOL).preference;
    expectNear(aspiration, [0.452769, 0.452769], 1e-6);
    expectNear(
      ranges,
      times(2, () => ({ best: 0.38195, worst: 0.523588 })),
      1e-6,
    );
    expect(preferredSolutions).toEqual([[0.5, 0.4]]);
    expect(reservation).toBeUndefined();
  });

  test("decides along the fullest, and keeps it when another grows fuller", () => {
    const session = open({ ...model, learningIterations: 0 });
    const { aspiration, ranges, preferredSolutions } = session.send(POOL).preference;
    expectNear(aspiration, [0, 0.728011], 1e-6);
    expectNear(
      ranges,
      [
        { best: 0, worst: 0 },
        { best: 0.481577, worst: 0.728011 },
      ],
      1e-6,
    );
    expect(preferredSolutions).toEqual([
      [0.2, 0.7],
      [0.1, 0.8],
      [0, 1],
    ]);
    expect(
      session.send([
        [0.9, 0.05],
        [0.85, 0.1],
        [0.8, 0.15],
        [0.75, 0.2],
      ]).preference.aspiration,
    ).toEqual(aspiration);
  });

  test("chooses again when its direction empties, and prefers at most four solutions", () => {
    const session = open({ ...model, learningIterations: 0 });
    const diagonal = times(6, (index) => [0.45 + index / 50, 0.55 - index / 50]);
    expect(session.send([[0, 1], [1, 0], ...diagonal]).preference.preferredSolutions).toHaveLength(4);
    expectNear(session.send([[0.05, 0.4]]).preference.aspiration, [0, Math.hypot(0.05, 0.4)]);
  });

  test("with a pool of one it asks for that solution, and gives no classification", () => {
    const { aspiration, ranges, classification } = open(model).send([[0.3, 0.6]]).preference;
    expect({ aspiration, ranges, classification }).toEqual({
      aspiration: [0.3, 0.6],
      ranges: [
        { best: 0.3, worst: 0.3 },
        { best: 0.6, worst: 0.6 },
      ],
    });
  });

  test("finds the same direction as a list of them all, ties included", () => {
    const directions = (sum, k) =>
      k === 1
        ? [[sum]]
        : times(sum + 1, (first) => directions(sum - first, k - 1).map((rest) => [first, ...rest])).flat();
    const cases = fc
      .integer({ min: 2, max: 5 })
      .chain((k) => fc.tuple(vector(k, fc.nat(6)), fc.integer({ min: 1, max: 7 })));
    fc.assert(
      fc.property(cases, ([t, resolution]) => {
        const along = (v) => v.reduce((sum, x, i) => sum + x * t[i], 0) / Math.hypot(...v);
        const first = directions(resolution, t.length).reduce((best, next) =>
          along(next) > along(best) + 1e-9 ? next : best,
        );
        expect(nearestDirection(resolution, t.length)(t)).toEqual(first);
      }),
    );
  });

  test("takes millions of directions in its stride, and refuses a resolution that is too fine", () => {
    const settings = unitBox(32);
    expect(
      open({ kind: model.kind, resolution: 12 }, settings).send(spherePoints(50, 32, seeded(1))).preference.aspiration,
    ).toHaveLength(32);
    expect(() => open({ kind: model.kind, resolution: 500 }, settings)).toThrow(/The limit is 21/);
  });
});

describe("largest-gap", () => {
  test("learns in the widest gap, then the next, and draws when none is left", () => {
    const session = open({ kind: "largest-gap", learningIterations: 5 });
    const asked = times(5, () => session.send(POOL).preference.aspiration);
    expect(asked.slice(0, 4)).toEqual([
      [0.5, 0],
      [0.2, 0.4],
      [0, 0.8],
      [0.1, 0.7],
    ]);
    expect(asked.slice(0, 4)).not.toContainEqual(asked[4]);
  });

  test("reaches out to the extremes, if it is given them", () => {
    const cluster = [
      [0.3, 0.7],
      [0.32, 0.68],
    ];
    const askedWith = (extremes, rows = cluster) => {
      const session = open({ kind: "largest-gap", extremes });
      return times(2, () => session.send(rows).preference.aspiration.join());
    };
    const ends = [POOL[0], POOL[4]];
    expect(askedWith(undefined)[0]).toBe("0.3,0.68");
    expect(askedWith(ends)).toEqual(["0.32,0", "0,0.7"]);
    expect(askedWith([...ends, ...ends], [...cluster, ...ends])).toEqual(["0.32,0", "0,0.7"]);
    expect(open({ kind: "largest-gap" }).settings.decisionMaker).not.toHaveProperty("extremes");
    expect(() => askedWith([[0, 1, 1]])).toThrow(/3 values/);
  });

  test("decides one step beyond the current solution, or at the ideal", () => {
    const model = { kind: "largest-gap", learningIterations: 0 };
    const { aspiration, current, classification } = open(model).send(POOL).preference;
    expect([current.objectives, aspiration, classification]).toEqual([[0.5, 0.4], [0.2, 0], undefined]);
    expect(open(model).send([[0.3, 0.6]]).preference.aspiration).toEqual([0, 0]);
  });

  test.each([
    [2, 300],
    [3, 200],
    [5, 150],
    [3, 5],
    [3, 600],
  ])("finds the same pair as trying every triple, with %i objectives and %i points", (k, size) => {
    const points = spherePoints(size, k, seeded(size));
    const neighbours = points.flatMap((a, i) =>
      points.flatMap((b, j) => {
        const isBlocked =
          j <= i || points.some((c) => c !== a && c !== b && c.every((x, axis) => x >= Math.min(a[axis], b[axis])));
        return isBlocked ? [] : [{ pair: [i, j], gap: Math.hypot(...a.map((x, axis) => x - b[axis])) }];
      }),
    );
    const [first, second] = neighbours.sort((a, b) => b.gap - a.gap);
    const flat = Float64Array.from(points.flat());
    expect(widestGap(flat, k, () => false, 1e9)).toEqual({ pair: first.pair, truncated: false });
    expect(widestGap(flat, k, (a, b) => a === first.pair[0] && b === first.pair[1], 1e9).pair).toEqual(second.pair);
    expect(widestGap(flat, k, () => false, 1).truncated).toBe(true);
  });
});
