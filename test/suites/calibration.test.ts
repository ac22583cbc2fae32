import { expect, test } from "vitest";
import { rankingOf } from "../../src/analysis/suite/rankings.js";
import { LEADS, simulatedSuites, TIES } from "../support/simulation.js";

/** `npm run bench -- calibration` runs a thousand of each. */
const SUITES = 30;

const pairsIn = (methodsOf, count, independent) =>
  Array.from(simulatedSuites(methodsOf, count, independent), (results) => rankingOf(results.studies, results).pairs[0]);

test("equal methods that favour different objectives seldom get a lead, though the problems alone would give one", () => {
  const [shared, independent] = [false, true].map((own) => pairsIn(TIES["two objectives exchanged"], SUITES, own));
  // At a true rate of 5%, more than 7 of 60 has a chance of 1%.
  expect([...shared, ...independent].filter(({ ahead }) => ahead).length).toBeLessThanOrEqual(7);
  expect(shared.filter(({ adjustedPValue }) => adjustedPValue < 0.05).length).toBeGreaterThan(SUITES / 4);
});

test("a real lead of 2 points is found with independent people, and its interval holds it", () => {
  const pairs = pairsIn(LEADS["two objectives exchanged"], 10, true);
  expect(pairs.filter(({ ahead }) => ahead === "a").length).toBeGreaterThanOrEqual(9);
  expect(pairs.filter(({ interval }) => interval.low < 0.02 && 0.02 < interval.high).length).toBeGreaterThanOrEqual(8);
});
