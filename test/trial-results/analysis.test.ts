import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { randomFor } from "../../src/adm/random.js";
import { TWIN_MODELS } from "../../src/analysis/habits/twins.js";
import { trialFindings } from "../../src/reports/trial/report.js";
import { trialVerdict } from "../../src/reports/trial/verdict.js";
import { fixture } from "../support/api.js";
import { simulatedTrial, TIES, trialOf } from "./simulation.js";

const AB = ["a", "b"];
const summaryOf = (...trial) => trialFindings(trialOf(...trial)).summary;
const primaryOf = ({ comparisons }) => comparisons.filter(({ isPrimary }) => isPrimary);
const cautionsOf = ({ cautions }) => cautions.map(({ code }) => code);
/** `count` people in an order, who all give these ratings to their tasks. */
const alike = (count, order, ratings, more = {}) => Array.from({ length: count }, () => ({ order, ratings, ...more }));
const CLEAR_LEAD = [...alike(7, 0, [6, 3]), ...alike(7, 1, [3, 5])];

describe("the comparison", () => {
  test("of two methods that everyone meets is SciPy's crossover analysis", () => {
    for (const { groups, pValue, interval } of fixture("trial-statistics.json").crossover) {
      const people = groups.flatMap((group, order) => group.map((ratings) => ({ order, ratings })));
      const [pair] = primaryOf(summaryOf(AB, people));
      expect(pair.pValue / pValue).toBeCloseTo(1, 9);
      expect(pair.interval).toEqual({ low: expect.closeTo(interval.low, 9), high: expect.closeTo(interval.high, 9) });
      expect(pair.ahead).toBe(pValue < 0.05 ? "a" : undefined);
    }
  });

  test("of methods that each have their own people is SciPy's, and Holm's adjustment spans the pairs", () => {
    const { first, second, pValue } = fixture("trial-statistics.json").rankSum.at(-2);
    const people = [first, second, second].flatMap((group, order) =>
      group.map((rating) => ({ order, ratings: [rating] })),
    );
    const pairs = primaryOf(summaryOf(["a", "b", "c"], people, { design: "between" }));
    expect(pairs.map(({ adjustedPValue }, index) => adjustedPValue / [3 * pValue, 3 * pValue, 1][index])).toEqual(
      Array(3).fill(expect.closeTo(1, 9)),
    );
    expect(pairs.map(({ ahead }) => ahead)).toEqual(["a", "a", undefined]);
  });

  test("finds nothing where everyone prefers their second task, in ratings or in final choices", () => {
    const people = [...alike(14, 0, [3, 5], { chosen: ["b"] }), ...alike(6, 1, [3, 5], { chosen: ["a"] })];
    const { methods, comparisons } = summaryOf(AB, people);
    const figures = (id) => methods.map(({ outcomes }) => outcomes.find(({ outcome }) => outcome === id));
    expect(figures("satisfaction")).toMatchObject([
      { mean: expect.closeTo(3.6), adjustedMean: 4 },
      { adjustedMean: 4 },
    ]);
    expect(figures("final-choice")).toMatchObject([
      { mean: expect.closeTo(0.3), adjustedMean: 0.5 },
      { adjustedMean: 0.5 },
    ]);
    expect(comparisons.filter(({ meanDifference, pValue }) => meanDifference !== 0 || pValue !== 1)).toEqual([]);
  });

  test("gives the same differences whatever each position adds", () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 2, max: 5 }),
        fc.array(fc.nat(9), { minLength: 5 }),
        (seed, methods, effects) => {
          const trial = simulatedTrial(randomFor(seed, "seeds"), { methods, count: 30, dropOut: 0.4 });
          const before = primaryOf(trialFindings(trial).summary);
          for (const task of trial.people.flatMap(({ tasks }) => tasks))
            task.responses.satisfaction += effects[task.position - 1];
          primaryOf(trialFindings(trial).summary).forEach(({ meanDifference = 99, pValue }, index) => {
            expect(meanDifference).toBeCloseTo(before[index].meanDifference ?? 99, 9);
            if (methods === 2) expect(pValue).toBe(before[index].pValue);
          });
        },
      ),
      { numRuns: 20 },
    );
  });

  test("has only people who finished both tasks, and counts the others", () => {
    const others = [...alike(3, 0, [1, "unfinished"]), ...alike(1, 1, [7, "failed"])];
    const summary = summaryOf(AB, [...CLEAR_LEAD, ...others]);
    expect(primaryOf(summary)).toMatchObject([{ people: 14, leftOut: [3, 1], meanDifference: 2.5 }]);
    expect(summary.methods).toMatchObject([
      { finished: 17, failed: 1, unfinished: 0 },
      { finished: 15, unfinished: 3 },
    ]);
    expect(cautionsOf(summary)).toEqual(["unequal-drop-out", "failed-tasks"]);
  });

  test.each(Object.keys(TIES).slice(0, 4))("seldom names a lead between %s", (name) => {
    const trials = Array.from({ length: 150 }, (_, index) => simulatedTrial(randomFor(4, "seeds", index), TIES[name]));
    expect(
      trials.filter((trial) => trialFindings(trial).summary.comparisons.some(({ ahead }) => ahead)).length,
    ).toBeLessThan(15);
  });
});

describe("the verdict", () => {
  const verdictOf = (...trial) => trialFindings(trialOf(...trial)).report.verdict.join(" ");

  test("names the better method on the primary outcome alone", () => {
    expect(verdictOf(AB, CLEAR_LEAD)).toMatch(/5\.50 for a and 3\.00 for b\. a is ahead of b, by 2\.50 points/);
    expect(verdictOf(AB, CLEAR_LEAD, { question: { lowerIsBetter: true } })).toMatch(
      /b is ahead of a, by 2\.50 points/,
    );
    const summary = summaryOf(AB, CLEAR_LEAD, { primary: "iterations" });
    expect(summary.comparisons.filter(({ pValue }) => pValue < 0.05)).toMatchObject([
      { isPrimary: false, ahead: undefined },
    ]);
  });

  test("has no p-value and no lead while the trial is open", () => {
    const { summary, report } = trialFindings(trialOf(AB, CLEAR_LEAD, { status: "open" }));
    expect(summary.methods[0].outcomes[0].mean).toBe(5.5);
    expect(JSON.stringify([summary, report])).not.toMatch(/pValue|ahead|interval|\bp [=<]/i);
  });

  test("names nobody where the ranks and the means disagree", () => {
    const people = [...alike(19, 0, [4]), ...alike(1, 0, [-90]), ...alike(20, 1, [3])];
    expect(verdictOf(AB, people, { design: "between" })).toContain("so neither is named");
  });

  test.each([
    ["too-few-people", alike(20, 0, [6, 3]), {}, /nobody finished both/],
    ["too-few-people", [...alike(3, 0, [6, 3]), ...alike(3, 1, [3, 6])], {}, /no result could be significant/],
    ["too-few-people", CLEAR_LEAD.slice(2, -2), {}, /only a very large lead/],
    ["closed-early", CLEAR_LEAD, { endedEarly: true }, /14 people/],
    ["enlarged", CLEAR_LEAD, { wasEnlarged: true }, /enlarged/],
    ["unequal-waiting", CLEAR_LEAD.map((person) => ({ ...person, waited: { a: 1, b: 6 } })), {}, /6\.0 s for b/],
  ])("comes after the caution %s", (code, people, more, words) => {
    expect(summaryOf(AB, people, more).cautions).toEqual([{ code, message: expect.stringMatching(words) }]);
  });

  test.each([
    [[true, true, true, true, true], "every model"],
    [[true, undefined, true, undefined, undefined], "smooth-front and trade-off"],
    [
      [true, false, undefined, true, true],
      "smooth-front, gradient-step and satisficing, and not with potential-region",
    ],
    [[false, false, false, false, false], "none of the models"],
    [[false, undefined, false, undefined, undefined], "none of the models that scored every method"],
  ])("claims agreement only with the models whose twins scored every method: %j", (agreements, words) => {
    const { summary, outcomes } = trialFindings(trialOf(AB, CLEAR_LEAD));
    const methods = summary.methods.map((method, index) => ({
      ...method,
      outcomes: [...method.outcomes, { outcome: "score", mean: 80 - index }],
    }));
    const modelScores = TWIN_MODELS.map((model, index) => ({ model, scores: [], agrees: agreements[index] }));
    expect(trialVerdict({ ...summary, methods, modelScores }, outcomes[0]).at(-1)).toContain(`agrees with ${words}.`);
  });

  test("agrees with the figures in any trial", () => {
    const settings = fc.record({
      methods: fc.integer({ min: 1, max: 4 }),
      count: fc.nat(30),
      lead: fc.constantFrom(-2, 0, 2),
      design: fc.constantFrom("within", "between"),
      question: fc.record({ lowerIsBetter: fc.boolean() }),
    });
    fc.assert(
      fc.property(fc.nat(), settings, (seed, given) => {
        const { summary, report } = trialFindings(simulatedTrial(randomFor(seed, "seeds"), given));
        const said = [...report.verdict.join(" ").matchAll(/\b(\w) is ahead of (\w), by \d/g)].map(
          ([, ...pair]) => pair,
        );
        const leads = summary.comparisons.filter(({ ahead }) => ahead);
        expect(said).toEqual(leads.map(({ ahead, methods }) => [ahead, methods.find((method) => method !== ahead)]));
        for (const { ahead, methods, meanDifference } of leads)
          expect(meanDifference > 0 !== given.question.lowerIsBetter).toBe(ahead === methods[0]);
        expect(JSON.stringify(report)).not.toMatch(/NaN|undefined|Infinity/);
      }),
    );
  });
});
