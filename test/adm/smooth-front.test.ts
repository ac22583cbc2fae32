import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emptyContext, learn } from "../../src/adm/context.js";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { gatherEvidence } from "../../src/adm/models/smooth-front/evidence.js";
import { GaussianProcess } from "../../src/adm/models/smooth-front/gaussian-process.js";
import { recall } from "../../src/adm/models/smooth-front/memory.js";
import { sectionOf } from "../../src/adm/models/smooth-front/section.js";
import { openSession } from "../../src/index.js";
import { script } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { onSphere, seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { mean } from "../support/steering.js";

const open = (k, settings = {}, imperfections = undefined) =>
  openSession({ ...unitBox(k), decisionMaker: { kind: "smooth-front", imperfections }, seed: 1, ...settings });
const dominates = (a, b) => a.every((level, axis) => level <= b[axis]);

function knowing(rows) {
  const decisionMaker = new DecisionMaker(open(rows[0].length).settings);
  const { context } = learn(decisionMaker.space, emptyContext(rows[0].length), 1, rows);
  return { decisionMaker, context, evidence: (asked = []) => gatherEvidence(decisionMaker.truth, context.pool, asked) };
}

describe("the belief", () => {
  const points = spherePoints(9, 4, seeded(1));
  const belief = new GaussianProcess(points.map((point, index) => ({ point, extraNoise: 0.01 * (index % 3) })));
  const at = [0.2, 0.7, 0.1, 0.5];

  test("is the Gaussian process that elimination gives", () => {
    const covariance = (a, b) => {
      const s = (Math.sqrt(3) * Math.hypot(...a.map((x, axis) => x - mean(a) - b[axis] + mean(b)))) / 1.6;
      return 0.15 ** 2 + 0.3 ** 2 * (1 + s) * Math.exp(-s);
    };
    const rows = points.map((a, i) => [
      ...points.map((b, j) => covariance(a, b) + (i === j ? 0.001 ** 2 + (0.01 * (i % 3)) ** 2 : 0)),
      covariance(a, at),
    ]);
    for (const pivot of rows.keys()) {
      const unit = rows[pivot].map((x) => x / rows[pivot][pivot]);
      for (const [i, row] of rows.entries()) rows[i] = i === pivot ? unit : row.map((x, j) => x - row[pivot] * unit[j]);
    }
    const weighted = (of) => points.reduce((sum, point, i) => sum + rows[i].at(-1) * of(point), 0);
    const prior = mean(points.map(mean));
    const { height, sd } = belief.predictAt(at);
    expectNear(height, prior + weighted((point) => mean(point) - prior));
    expectNear(sd ** 2, covariance(at, at) - weighted((point) => covariance(point, at)));
  });

  test("has the slope that differences give", () => {
    const hope = (point) => belief.predictAt(point).height - 2 * belief.sd;
    const differences = at.map((x, axis) => (hope(at.with(axis, x + 1e-5)) - hope(at.with(axis, x - 1e-5))) / 2e-5);
    const slope = new Float64Array(at.length);
    belief.predictAt(at).slope(2, slope);
    expectNear([...slope], differences, 1e-6);
  });

  test("draws a circle through points of a circle, with a band around it", () => {
    const evidence = knowing(times(6, (step) => onSphere([step, 5 - step]))).evidence();
    const [better, curve, worse] = [-2, 0, 2].map((deviations) =>
      sectionOf(evidence, [0, 0], [0, 1], deviations)
        .slice(30, -30)
        .map(({ levels }) => Math.hypot(...levels)),
    );
    expectNear(
      curve,
      curve.map(() => 1),
      0.01,
    );
    expect(curve.every((radius, line) => better[line] <= radius && radius <= worse[line])).toBe(true);
    expect(mean(worse) - mean(better)).toBeGreaterThan(0.01);
  });

  test("takes an aspiration that was not met as a sign that the front is worse there", () => {
    const { evidence } = knowing([
      [0.1, 0.6],
      [0.6, 0.1],
    ]);
    expectNear(evidence().belief.predictAt([0.3, 0.3]).height, 0.35);
    const { height } = evidence([[0.3, 0.3]]).belief.predictAt([0.3, 0.3]);
    // The pool allows 0.6 at the worst.
    expect(height).toBeGreaterThan(0.4);
    expect(height).toBeLessThan(0.6);
  });

  test("observes few solutions of a large pool, and still asks for a point that none of them rules out", () => {
    const rows = spherePoints(1500, 3, seeded(2));
    const { decisionMaker, context, evidence } = knowing(rows);
    expect(evidence().solutions).toHaveLength(40);
    for (const stalls of [0, 1, 2, 3]) {
      const { aspiration } = decisionMaker.ask(2, context, { previous: [0, 0, 0], stalls });
      expect(rows.filter((row) => dominates(row, aspiration) || dominates(aspiration, row))).toEqual([]);
    }
  });
});

test.each([
  ["none", []],
  ["a far one", [[3, 4, 5]]],
  ["a penalty", [[1e308, 0.2, 0.2]]],
  ["one just beyond the nadir", [[1.02, 1.1, 0.9]]],
  ["the ideal", [[0, 0, 0]]],
])("when the only solution is %s, it asks for the middle of the box and goes on", (_, rows) => {
  const session = open(3);
  for (const { preference } of [session.state, session.send(rows), session.send(rows)]) {
    expect(preference).toMatchObject({ aspiration: [0.5, 0.5, 0.5], reservation: [1, 1, 1], weights: [2, 2, 2] });
  }
});

test("a method that creeps along in a tight cluster is soon asked for something far away", () => {
  const session = open(3);
  const offsets = [
    [0, 0, 0],
    [0.02, -0.01, 0],
    [-0.01, 0.02, 0],
    [-0.01, 0, 0.02],
  ];
  const leaps = times(3, (step) => {
    const centre = [0.85, 0.85, 0.6].map((level) => level - 0.01 * step);
    const rows = offsets.map((offset) => offset.map((part, axis) => centre[axis] + part));
    return Math.hypot(...session.send(rows).preference.aspiration.map((level, axis) => level - centre[axis]));
  });
  expect(leaps[0]).toBeLessThan(0.1);
  expect(Math.max(...leaps)).toBeGreaterThan(0.5);
});

test("far solutions change nothing", () => {
  const rows = spherePoints(4, 3, seeded(3));
  expect(open(3).send([...rows, [0, 0, 7]]).preference).toEqual(open(3).send(rows).preference);
});

test("the reservation is the first point on the aspiration's diagonal that a solution dominates", () => {
  const rows = spherePoints(6, 3, seeded(4));
  const { aspiration, reservation } = open(3).send(rows).preference;
  const gap = Math.min(...rows.map((row) => Math.max(...row.map((level, axis) => level - aspiration[axis]))));
  expectNear(
    reservation,
    aspiration.map((level) => level + gap),
  );
});

test("whatever it is sent, it asks inside the box, with usable weights and a feasible classification", () => {
  const flaws = fc.constantFrom({}, { noise: 2 }, { mixing: 0.6, memory: 1 }, { ignoredObjectives: 1 });
  const tolerances = fc.constantFrom(0, 1e-6, 0.2);
  fc.assert(
    fc.property(script(), flaws, tolerances, ({ k, valueFunction, iterations }, imperfections, tolerance) => {
      const session = open(k, { valueFunction, tolerance }, imperfections);
      for (const rows of iterations) {
        const { aspiration, reservation, weights, classification } = session.send(rows).preference;
        expect(aspiration.every((level, axis) => level >= 0 && level <= 1 && level < reservation[axis])).toBe(true);
        expect(weights.every((weight) => weight > 0 && weight < 2e6)).toBe(true);
        const symbols = classification.map(({ symbol }) => symbol).join(" ");
        expect(symbols).toMatch(/</);
        expect(symbols).toMatch(/>|0/);
      }
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
  );
});

test("it never runs out of questions, its memo stays small, and a page can rebuild the memo from what was said", () => {
  const settings = open(2, { ideal: [5, -3], nadir: [8, 4] }, { noise: 0.2 }).settings;
  const decisionMaker = new DecisionMaker(settings);
  const { space } = decisionMaker;
  const said = [];
  let [context, memo] = [emptyContext(2), {}];
  for (let iteration = 1; iteration <= 1000; iteration++) {
    const question = decisionMaker.ask(iteration, context, memo);
    const { aspiration, current } = question;
    memo = JSON.parse(JSON.stringify(question.memo));
    const perceived = decisionMaker.perceived(iteration);
    said.push({ perceived, aspiration, current: current === undefined ? undefined : [...context.pool.sent(current)] });
    const found = onSphere(aspiration.map((level, axis) => Math.round(8 * space.scale(axis, level)) + 1));
    ({ context } = learn(space, context, iteration, [found.map((level, axis) => space.unscale(axis, level))]));
  }
  expect(JSON.stringify(memo).length).toBeLessThan(500);
  expect(recall(said)).toEqual(memo);
});
