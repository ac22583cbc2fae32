import fc from "fast-check";
import { expect, test } from "vitest";
import { analyseStudy } from "../../src/analysis/study/summary.js";
import { analyseSuite } from "../../src/analysis/suite/summary.js";
import { seeded, times } from "../support/numbers.js";
import { definitionOf, simulateStudy, simulateSuite } from "../support/simulation.js";

const KINDS = ["smooth-front", "random"];
const ITERATIONS = 3;

/** Complete methods, and one that fails or skips some runs. Values crowd at both ends, where intervals would overshoot. */
const cases = fc
  .record({
    seed: fc.nat(),
    methodCount: fc.integer({ min: 1, max: 4 }),
    problemCount: fc.integer({ min: 1, max: 8 }),
    count: fc.integer({ min: 2, max: 9 }),
    isBestFound: fc.boolean(),
    independent: fc.boolean(),
  })
  .map(({ seed, methodCount, problemCount, count, isBestFound, independent }) => {
    const random = seeded(seed);
    const settings = { horizon: ITERATIONS, stop: { maxIterations: ITERATIONS }, instances: { count, independent } };
    const definitions = times(problemCount, (at) =>
      KINDS.map((kind) => definitionOf(`p${at}`, 2, { ...settings, decisionMaker: { kind } })),
    ).flat();
    const methodWith = (gaps) => {
      const skill = 4 ** (2 * random() - 1);
      const runOf = () =>
        random() < gaps
          ? [null, undefined][+(random() < 0.5)]
          : times(ITERATIONS, () => 0.01 + 0.99 * random() ** skill);
      const runs = definitions.map(() => times(count, runOf));
      // The first problem is never whole, under either decision maker.
      if (gaps > 0) for (const own of runs.slice(0, KINDS.length)) own[0] = null;
      return ({ place, index }) => runs[place][index];
    };
    const methods = Object.fromEntries(times(methodCount, (at) => [`m${at}`, methodWith(0)]));
    return { definitions, methods, incomplete: methodWith(0.01 + 0.9 * random()), options: { isBestFound } };
  });

/** Every rank, p-value and lead that concerns only the methods that `names` maps, under the names that it gives. */
function findings({ definitions, options }, methods, names) {
  const suite = analyseSuite(simulateSuite(definitions, methods, options)).figures;
  const study = analyseStudy(simulateStudy(definitions[0], methods, options)).figures;
  const found = {};
  const note = (what, own, figures) => {
    if (own.every((name) => name in names)) found[[what, ...own.map((name) => names[name]).sort()].join()] = figures;
  };
  const tested = ({ pValue, adjustedPValue, peoplePValue, ahead }) => ({
    p: [pValue, adjustedPValue, peoplePValue].map((p) => p?.toPrecision(9)),
    ahead: names[ahead],
  });
  const [ranking] = suite.rankings;
  for (const { name, meanRank } of ranking.methods) note("rank", [name], meanRank);
  for (const pair of ranking.pairs) note("pair", pair.methods, tested(pair));
  for (const gain of suite.listening) note("gain", [gain.method], tested(gain));
  for (const row of suite.rows) for (const cell of row.methods) note(row.study, [cell.name], [cell.sign, tested(cell)]);
  for (const comparison of study.comparisons) note(comparison.indicator, comparison.methods, tested(comparison));
  for (const [place, { name }] of study.orders[1].methods.entries()) note("place", [name], place);
  return { ...found, friedman: ranking.pValue?.toPrecision(9) };
}

const asThemselves = (methods) => Object.fromEntries(Object.keys(methods).map((name) => [name, name]));

test("adding an incomplete method changes no other's rank or p-value", () => {
  fc.assert(
    fc.property(cases, (own) => {
      const names = asThemselves(own.methods);
      expect(findings(own, { ...own.methods, a: own.incomplete }, names)).toEqual(findings(own, own.methods, names));
    }),
    { numRuns: 40 },
  );
});

test("nor does renaming a method, even to a baseline's name", () => {
  fc.assert(
    fc.property(cases, (own) => {
      const { m0, ...others } = own.methods;
      const renamed = findings(own, { ...others, rpm: m0 }, { ...asThemselves(others), rpm: "m0" });
      expect(renamed).toEqual(findings(own, own.methods, asThemselves(own.methods)));
    }),
    { numRuns: 40 },
  );
});

test("no interval leaves the range of what it measures, and each holds its mean", () => {
  let cut = 0;
  const check = (mean, interval, least, most) => {
    if (!interval) return;
    expect([least, interval.low, mean, interval.high, most]).toSatisfy((ends) =>
      ends.slice(1).every((end, at) => end >= ends[at]),
    );
    if (interval.low === least || interval.high === most) cut++;
  };
  fc.assert(
    fc.property(
      cases,
      fc.constantFrom("accuracy", "iterationsToTarget"),
      ({ definitions, methods, incomplete }, indicator) => {
        const [least, most] = indicator === "accuracy" ? [0, 1] : [1, ITERATIONS];
        const all = { ...methods, incomplete };
        const { rankings, listening } = analyseSuite(simulateSuite(definitions, all, { indicator })).figures;
        const { orders, comparisons } = analyseStudy(simulateStudy(definitions[0], all), indicator).figures;
        const isOwn = (entry) => entry.indicator === indicator;
        for (const { mean, interval } of [...rankings, ...orders.filter(isOwn)].flatMap((order) => order.methods))
          check(mean, interval, least, most);
        for (const { meanDifference, interval } of [
          ...rankings[0].pairs,
          ...rankings[0].setApart,
          ...comparisons.filter(isOwn),
        ])
          check(meanDifference, interval, least - most, most - least);
        for (const { meanGain, interval } of listening) check(meanGain, interval, -1, 1);
      },
    ),
    { numRuns: 60 },
  );
  expect(cut).toBeGreaterThan(20);
});
