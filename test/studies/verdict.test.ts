import fc from "fast-check";
import { expect, test } from "vitest";
import { verdictIn } from "../../src/reports/report.js";
import { studyReport, summariseStudy } from "../../src/reports/study/report.js";
import { seeded, times } from "../support/numbers.js";
import { definitionOf, simulateStudy } from "../support/simulation.js";
import { codes } from "../support/studies.js";

/** Each method has a track of relative values for each instance, or null for a run that was marked as failed. */
function judge(tracks, rowsOf = () => 1) {
  const instances = { count: Object.values(tracks)[0].length };
  const methods = Object.entries(tracks).map(([name, own]) => [name, ({ index }) => own[index]]);
  const summary = summariseStudy(
    simulateStudy(definitionOf("s", 2, { horizon: 3, instances }), Object.fromEntries(methods), { rowsOf }),
  );
  const sentences = verdictIn(studyReport(summary));
  return { summary, sentences, text: sentences.join("\n") };
}

test("where ranks and means disagree, nobody is named the winner", () => {
  const { text, summary } = judge({ a: times(30, (i) => [i < 26 ? 0.901 + i / 1e4 : 0.1]), b: times(30, () => [0.9]) });
  expect(summary.comparisons[0]).toSatisfy(
    ({ adjustedPValue, meanDifference }) => adjustedPValue < 0.05 && meanDifference < 0,
  );
  expect(text).toMatch(/the order is b \(90.0%\) and a.*Neither of a and b is ahead in accuracy.*the ranks favour a/s);
  expect(text).not.toContain("tends");
});

test("a method that mostly misses the target is not called the sooner one", () => {
  const { text, summary } = judge({
    flaky: times(40, (i) => (i < 7 ? [0.99] : [0.5, 0.5, 0.5])),
    steady: times(40, () => [0.5, 0.5, 0.96]),
  });
  expect(summary.comparisons[1]).toMatchObject({ indicator: "iterationsToTarget", adjustedPValue: 2 / 128 });
  expect(text).not.toContain("sooner");
  expect(text).toMatch(/flaky in 33 of 40.*are 3.0 for steady and 15.1 for flaky/s);
});

test("runs of 3, 5 and a failure at 25 are expected to take 16.5 iterations", () => {
  const reaching = (last, value = 1) => times(last, (step) => (step === last - 1 ? value : 0.5));
  expect(judge({ a: [reaching(3), reaching(5), reaching(25, 0.5)] }).summary.methods[0].expectedIterations).toBe(16.5);
});

test("a lone method's failed runs are said first, and again in its figure", () => {
  const { sentences } = judge({ a: times(20, (i) => (i < 2 ? [1] : null)) });
  expect(sentences[0]).toMatch(/^Caution: .*18 of 20 for a/);
  expect(sentences[1]).toContain(
    "reached 100.0% of the optimum within 3 iterations, on average over the 2 of its 20 runs that did not fail",
  );
});

test("four methods on six instances are too few to judge, and the note says how many it takes", () => {
  const { text, summary } = judge(
    Object.fromEntries(times(4, (m) => [`m${m}`, times(6, (i) => [0.5 + (m * (i + 1)) / 100])])),
  );
  expect(summary.comparisons[0]).toMatchObject({ adjustedPValue: 0.1875, leastPValue: 0.1875 });
  expect(text).toContain("too few to judge accuracy");
  expect(text).not.toContain("No difference");
  expect(summary.notes.find(({ code }) => code === "too-few-pairs").message).toContain("up to 8 pairs");
});

test("a win by showing more says so in the same sentence", () => {
  const tracks = { many: times(8, (i) => [0.9 + i / 1000]), rpm: times(8, () => [0.8]) };
  const { sentences, summary } = judge(tracks, (method) => (method === "many" ? 40 : 4));
  expect(sentences.find((sentence) => sentence.includes("tends"))).toContain(
    "40.0 points seen a run for many and 4.0 for rpm",
  );
  expect(codes(summary)).toContain("unequal-effort");
  expect(codes(judge(tracks, (method) => (method === "many" ? 6 : 4)).summary)).not.toContain("unequal-effort");
});

test("eight methods get their order in six sentences, and one that says what the indicators mean", () => {
  const { sentences } = judge(
    Object.fromEntries(times(8, (m) => [`m${m}`, times(20, (i) => [0.9 + (m * (i + 1)) / 2000])])),
  );
  expect(sentences).toHaveLength(7);
  expect(sentences[0]).toMatch(/order is m7 .*m6 .*m5 .*m4 .*m3 .*m2 .*m1 .*m0 /);
});

/** Methods of several temperaments, and `twin`, which is `m0` made no worse in any iteration and fails on other instances. */
const studies = fc
  .record({ seed: fc.nat(), methods: fc.integer({ min: 1, max: 5 }), instances: fc.integer({ min: 1, max: 40 }) })
  .map(({ seed, methods, instances }) => {
    const random = seeded(seed);
    const hardness = times(instances, () => 0.2 * random());
    const tracks = times(methods, () => {
      const [level, pace, disasters] = [0.85 + 0.25 * random(), 0.1 * random(), random() < 0.5 ? 0.2 : 0];
      const run = (hard, isLost) =>
        times(5, (step) => (isLost ? 0.1 : Math.min(1, level - hard * random() + pace * (step - 2))));
      return hardness.map((hard) => run(hard, random() < disasters));
    });
    const lift = random() < 0.3 ? 0 : 0.03;
    const twin = tracks[0].map((values) => values.map((value) => Math.min(1, value + lift * random())));
    const failing = (own, chance = random() < 0.3 ? 0.4 : 0) =>
      own.map((values) => (random() < chance ? null : values));
    return { ...Object.fromEntries(tracks.map((own, m) => [`m${m}`, failing(own)])), twin: failing(twin) };
  });

test("no sentence contradicts the figures, and a method that is never worse is never the loser", () => {
  const seen = new Set();
  fc.assert(
    fc.property(studies, (tracks) => {
      const { summary, text } = judge(tracks);
      const each = (kind, pattern, check) => {
        for (const [, ...parts] of text.matchAll(pattern)) {
          seen.add(kind);
          check(...parts);
        }
      };
      const testOf = (indicator, first, second) => {
        const found = summary.comparisons.find(
          (own) => own.indicator === indicator && own.methods.includes(first) && own.methods.includes(second),
        );
        return { ...found, lead: (found.methods[0] === first ? 1 : -1) * found.meanDifference };
      };
      const method = (name) => summary.methods.find((own) => own.name === name);
      const expectWin = (indicator, winner, loser, better) => {
        const { adjustedPValue, lead } = testOf(indicator, winner, loser);
        expect([adjustedPValue < 0.05, better * lead > 0, `${winner} > ${loser}`]).toEqual([
          true,
          true,
          expect.not.stringMatching("m0 > twin"),
        ]);
        return better * lead;
      };
      each(
        "closer",
        /(\w+) tends to come closer to the optimum than (\w+) .*? lead is (\S+)/g,
        (winner, loser, lead) => {
          expect(Number(lead)).toBeGreaterThan(0);
          expect(Math.abs(100 * expectWin("accuracy", winner, loser, 1) - lead)).toBeLessThan(0.051);
        },
      );
      each("step", /^(In that order|By mean anytime).* better than the next: (.*)/gm, (start, list) => {
        for (const [, winner, loser] of list.matchAll(/(\w+) ahead of (\w+)/g))
          expectWin(start.includes("anytime") ? "anytimeAccuracy" : "accuracy", winner, loser, 1);
      });
      each("anytime", /(\w+) tends to do better than (\w+) in anytime/g, (winner, loser) =>
        expectWin("anytimeAccuracy", winner, loser, 1),
      );
      each("sooner", /(\w+) tends to reach .* sooner than (\w+)/g, (winner, loser) => {
        expectWin("iterationsToTarget", winner, loser, -1);
        const [own, other] = [winner, loser].map(method);
        expect([
          own.failures / own.runs <= other.failures / other.runs,
          own.expectedIterations <= other.expectedIterations,
        ]).toEqual([true, true]);
      });
      each("no difference", /No difference between (\w+) and (\w+) is shown in accuracy/g, (first, second) => {
        expect(testOf("accuracy", first, second)).toSatisfy(
          ({ adjustedPValue, leastPValue }) => adjustedPValue >= 0.05 && leastPValue < 0.05,
        );
      });
      each("identical", /(\w+) and (\w+) are identical in accuracy/g, (first, second) => {
        expect(testOf("accuracy", first, second)).toMatchObject({ meanDifference: 0, sdDifference: 0 });
      });
      each("order", /By mean accuracy.* the order is (.*)/g, (list) => {
        const places = [...list.matchAll(/(\w+) \(([\d.]+)%\)/g)];
        const shared = [...tracks.twin.keys()].filter((index) => places.every(([, name]) => tracks[name][index]));
        const means = places.map(
          ([, name]) =>
            shared.reduce((sum, index) => sum + Math.max(...tracks[name][index].slice(0, 3)), 0) / shared.length,
        );
        places.forEach(([, , shown], place) => {
          expect(Math.abs(100 * means[place] - shown)).toBeLessThan(0.051);
          expect(means[place]).toBeGreaterThanOrEqual((means[place + 1] ?? 0) - 1e-9);
        });
      });
      expect(text.startsWith("Caution")).toBe(summary.methods.some(({ failedRuns }) => failedRuns > 0));
      expect(text).not.toMatch(/NaN|undefined|Infinity/);
    }),
    { numRuns: 400 },
  );
  expect([...seen].sort()).toEqual(["anytime", "closer", "identical", "no difference", "order", "sooner", "step"]);
});
