import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { bestOnPlane } from "../../src/adm/queries/aspiration.js";
import { chanceOfError, logScaleFor } from "../../src/adm/queries/error-scale.js";
import { isMisordered, rankWithErrors } from "../../src/adm/queries/judgement.js";
import { openSession } from "../../src/index.js";
import { answerQuery } from "../../src/run/query.js";
import { resolveSettings } from "../../src/run/settings.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { plainValue } from "../support/plain.js";

const open = (k, imperfections, more = {}) =>
  openSession({ ...unitBox(k), seed: 1, decisionMaker: { imperfections }, ...more });
const choose = (session, points) => session.query({ kind: "choice", points }).preferred;
const shareOf = (list, test) => list.filter(test).length / list.length;

describe("wrong answers", () => {
  test("have the chance and the scale of the check values", () => {
    expectNear(chanceOfError(Math.log(0.05), Math.log(0.1)), 0.377540669);
    const gaps = [0.01, 0.02, 0.05, 0.1].map(Math.log);
    expectNear(
      [0.1, 0.2].map((rate) => Math.exp(logScaleFor(gaps, rate, 1e-12))),
      [0.010116692, 0.022863002],
    );
  });

  test.each([
    ["values", false, (value) => value, 0],
    ["logarithms", true, Math.log, 0],
    ["values that underflow", true, (value) => Math.log(value) - 5000, -5000],
  ])("choose among three %s by the logit rule", (_, logarithmic, scoreOf, shift) => {
    const random = seeded(1);
    const scores = [0.9, 0.85, 0.7].map(scoreOf);
    const winners = times(20_000, () =>
      rankWithErrors(scores, { logarithmic, tie: 1e-12 }, { logScale: Math.log(0.1) + shift }, random).indexOf(1),
    );
    expectNear(
      times(3, (point) => shareOf(winners, (winner) => winner === point)),
      [0.574096993, 0.348207428, 0.077695579],
      0.01,
    );
  });

  test("are fresh for each query, at the scale that the settings give", () => {
    const session = open(2, { errorRate: 0.1 }, { valueFunction: { kind: "linear" }, errorScale: { value: 0.1 } });
    const pair = [0.3, 0.35].map((level) => [level, level]);
    const choices = times(3000, () => choose(session, pair)[0]);
    expectNear(shareOf(choices, Boolean), 0.377540669, 0.025);
  });

  test.each([
    ["a front", 0.1, [1, 2, 1.5], true],
    ["a front", 0.3, [1, 2, 1.5], true],
    ["the box", 0.2, [1, 2, 1.5], false],
    ["a front whose values underflow", 0.2, [600, 900, 700], true],
  ])("among the best tenth of %s come at the rate %d", (_, errorRate, weights, hasFront) => {
    const random = seeded(2);
    const rows = hasFront ? spherePoints(4000, 3, random) : times(4000, () => times(3, random));
    const logValue = (row) => row.reduce((sum, level, axis) => sum + weights[axis] * Math.log(1.01 - level), 0);
    const session = open(3, { errorRate }, { valueFunction: { weights }, paretoFront: hasFront ? rows : undefined });
    expect(session.settings.errorScale.value === undefined).toBe(weights[0] > 100);
    const best = rows.toSorted((a, b) => logValue(b) - logValue(a)).slice(0, 400);
    const pairs = times(2500, () => times(2, () => Math.floor(400 * random()))).filter(([a, b]) => a !== b);
    const isWrong = ([a, b]) => choose(session, [best[a], best[b]])[0] !== (a < b ? 0 : 1);
    expectNear(shareOf(pairs, isWrong), errorRate, 0.03);
  });

  test("are the same in a session opened from the settings, whose scale must fit their rate", () => {
    const rows = spherePoints(40, 3, seeded(1));
    const first = open(3, { errorRate: 0.4 }, { paretoFront: rows });
    const ranking = { kind: "ranking", points: rows };
    expect(openSession(first.settings).settings).toEqual(first.settings);
    expect(openSession(first.settings).query(ranking)).toEqual(first.query(ranking));
    const { errorScale } = first.settings;
    expect(() => open(3, { errorRate: 0.1 }, { errorScale })).toThrow(/fitted to an errorRate of 0.4/);
    expect(() => open(3, {}, { errorScale })).toThrow(/no use without/);
    expect(() => open(3, { errorRate: 0.4 }, { errorScale: { ...errorScale, value: 9 } })).toThrow(/disagree/);
    expect(() => open(3, { errorRate: 0.5 })).toThrow(/less than 0.5/);
  });

  test("take their scale from the box where the front is one point", () => {
    const scaleOn = (paretoFront) => open(2, { errorRate: 0.1 }, { paretoFront }).settings.errorScale.value;
    expect(scaleOn([[0.4, 0.6]])).toBe(scaleOn(undefined));
  });

  test("leave the preferences and the rankings route alone", () => {
    const rows = spherePoints(9, 3, seeded(1));
    const [plain, erring] = [open(3, {}), open(3, { errorRate: 0.4, indifference: 0.5 })];
    expect([erring.send(rows), erring.rank(rows)]).toEqual([plain.send(rows), plain.rank(rows)]);
    expect(plain.query({ kind: "ranking", points: rows }).ranks).toEqual(plain.rank(rows).ranks);
  });

  test("are marked exactly where a pair is in the wrong order", () => {
    const ranks = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(ranks, ranks, (said, truth) => {
        const isWrong = said.some((_, a) => said.some((_, b) => said[a] < said[b] && truth[a] > truth[b]));
        expect(isMisordered(said, truth)).toBe(isWrong);
      }),
    );
  });
});

test.each([
  [{ kind: "linear" }, [1, 0.96, 0.92, 0.5]],
  // Values of about 1e-600, in the ratios 1, 0.961, 0.923 and 0.
  [{ weights: [1000, 1000] }, [0.5, 0.49999, 0.49998, 0.4]],
])("under %j, values within the indifference of the best of a group tie", (valueFunction, levels) => {
  const points = levels.map((h) => [1.01 - h, 1.01 - h]);
  const answer = open(2, { indifference: 0.05 }, { valueFunction }).query({ kind: "ranking", points });
  expect(answer).toMatchObject({ ranks: [1, 1, 3, 4], preferred: [0, 1] });
});

test("the placebo answers at random, and its wrong choices are marked", () => {
  const { settings } = openSession({ ...unitBox(2), seed: 1, decisionMaker: { kind: "random" } });
  const ask = (kind, points) =>
    times(900, (number) => answerQuery({ settings, kind, number, iteration: 1, points: Float64Array.from(points) }));
  const choices = ask("choice", [0.1, 0.1, 0.5, 0.5, 0.9, 0.9]);
  expect(choices.every(({ answer, isWrong }) => isWrong === (`${answer.preferred}` !== "0"))).toBe(true);
  expectNear(
    times(3, (point) => shareOf(choices, ({ answer }) => answer.preferred[0] === point)),
    [1 / 3, 1 / 3, 1 / 3],
    0.05,
  );
  const levels = ask("aspiration", [0.2, 0.2, 0.6, 0.6]).flatMap(({ answer }) => answer.aspiration);
  expectNear(
    [Math.min(...levels), shareOf(levels, (level) => level < 0.3), Math.max(...levels)],
    [0.2, 0.25, 0.6],
    0.03,
  );
});

describe("an aspiration", () => {
  const aspire = (valueFunction, best, worst) =>
    open(best.length, {}, { valueFunction }).query({ kind: "aspiration", best, worst }).aspiration;
  const whole = (k) => Object.values(unitBox(k));

  test.each([2, 3, 8, 16])("with %i objectives meets the closed forms", (k) => {
    // Both want h = t + 0.01 in proportion to the weights.
    const weights = times(k, (axis) => 1 + axis / k);
    const sum = weights.reduce((a, b) => a + b);
    const expected = weights.map((weight) => 1.01 - ((1 + 0.01 * k) * weight) / sum);
    for (const kind of ["cobb-douglas", "chebyshev"])
      expectNear(aspire({ kind, weights }, ...whole(k)), expected, 1e-5);
    expectNear(
      aspire({ kind: "linear", weights }, ...whole(k)),
      times(k, (axis) => (axis === k - 1 ? 0 : 1)),
    );
  });

  test("is the plane's middle where all of it is equally good, and keeps a closed side", () => {
    expectNear(aspire({ kind: "linear" }, ...whole(4)), [0.75, 0.75, 0.75, 0.75]);
    expectNear(aspire({}, [0, 0.3 + 1e-9], [1, 0.3]), [0, 0.3], 1e-5);
  });

  test("lies on the plane, and no point of a fine grid there is better", () => {
    const kinds = fc.constantFrom(
      ...["cobb-douglas", "linear", "chebyshev", "sigmoid", "distance"].map((kind) => ({ kind })),
      ...[-3, 2].map((exponent) => ({ kind: "ces", exponent })),
      { kind: "distance", exponent: 2 },
    );
    fc.assert(
      fc.property(kinds, fc.constantFrom(0, 0, 0.3), fc.nat(), (kind, mixing, seed) => {
        const random = seeded(seed);
        const valueFunction = { ...kind, weights: times(3, () => 0.2 + random()) };
        const settings = resolveSettings(
          { ...unitBox(3), valueFunction, decisionMaker: { imperfections: { mixing } } },
          seed,
        );
        const perceived = new DecisionMaker(settings).perceived(1);
        const value = mixing
          ? (point) => perceived.value(perceived.score(point))
          : (point) => plainValue(settings.valueFunction, settings.ideal, settings.nadir, point);
        const [lo, hi] = [times(3, () => 0.45 * random()), times(3, () => 0.55 + 0.45 * random())];
        const found = bestOnPlane(perceived, { lo, hi });
        expectNear(
          found.reduce((sum, level, axis) => sum + (hi[axis] - level) / (hi[axis] - lo[axis]), 0),
          1,
        );
        let highest = -Infinity;
        for (let a = 0; a <= 30; a++)
          for (let b = 0; a + b <= 30; b++)
            highest = Math.max(highest, value([a, b, 30 - a - b].map((t, i) => hi[i] - (t / 30) * (hi[i] - lo[i]))));
        expect(value(found)).toBeGreaterThan(highest - 1e-6);
      }),
      { numRuns: 100 },
    );
  });
});
