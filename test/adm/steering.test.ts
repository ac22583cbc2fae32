import { expect, test } from "vitest";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { METHODS } from "../../src/baselines/methods/catalogue.js";
import { openSession } from "../../src/index.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { Scales } from "../../src/problems/problem.js";
import { mean, steeringWith, winShare } from "../support/steering.js";

// A small form of `npm run bench -- steering`.
const { instancesOf, accuracies } = steeringWith({ openSession, DecisionMaker, METHODS, Scales });

function trial(name, k, ...weights) {
  const problem = builtInProblem(name, k);
  // On ZDT3 the placebo is within half a point of the optimum, which five instances cannot resolve.
  const instances = instancesOf(problem, name === "zdt3" ? 30 : 5, ...weights);
  return (kind, method = "rpm") => accuracies(problem, instances, { kind }, method);
}

test("smooth-front leads RPM to the optimum, beats the placebo, and tells hearing from mishearing", () => {
  const trials = [trial("zdt3", 2), trial("dtlz7", 3), trial("dtlz1", 8), trial("dtlz2", 5), trial("dtlz2", 15)];
  const exact = trials.map((play) => play("smooth-front"));
  for (const [front, play] of trials.entries()) {
    expect(mean(exact[front])).toBeGreaterThan(Math.max(0.93, mean(play("random"))));
  }
  expect(mean(exact.map(mean))).toBeGreaterThan(0.98);
  const wins = trials.map((play, front) => winShare(exact[front], play("smooth-front", "mishearing")));
  expect(mean(wins)).toBeGreaterThanOrEqual(0.8);
});

test.each([
  ["nimbus", "dtlz2", { kind: "cobb-douglas" }],
  ["nimbus", "inverted-dtlz2", { kind: "cobb-douglas" }],
  ["asf", "convex-dtlz2", { kind: "distance", exponent: 2 }],
  ["rpm", "dtlz2", { kind: "chebyshev" }],
  ["rpm", "dtlz2", { kind: "linear" }],
])("it leads %s on %s with simplex weights and %o", (method, name, form) => {
  expect(mean(trial(name, 4, "simplex", form)("smooth-front", method))).toBeGreaterThan(0.98);
});

test("the measure can be failed: on a concave front the paper's model does no better than the placebo", () => {
  const play = trial("dtlz2", 8);
  expect(mean(play("random"))).toBeLessThan(0.9);
  expect(mean(play("potential-region"))).toBeLessThan(mean(play("random")));
});
