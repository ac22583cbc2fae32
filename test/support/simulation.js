// Suites whose runs are made up, fed straight to the analysis. The tests and `npm run bench -- calibration` share this.

import { rankedAmong } from "../../dist/analysis/study/ranked.js";
import { measureRuns } from "../../dist/analysis/study/results.js";
import { progressOver } from "../../dist/analysis/suite/groups.js";
import { peopleSeedOf } from "../../dist/analysis/suite/people.js";
import { scoreStudies } from "../../dist/analysis/suite/results.js";
import { weightsOf } from "../../dist/studies/instances.js";
import { proposalOf } from "../../dist/studies/request.js";
import { gauss, seeded, times, unitBox } from "./numbers.js";

/** A score is its own value here. */
const truth = { value: (score) => score, relative: (score, optimum) => score / optimum };

export function definitionOf(label, k, more = {}) {
  const instances = { count: 30, distribution: "simplex" };
  return proposalOf({ ...unitBox(k), label, horizon: 1, decisionMaker: { kind: "smooth-front" }, instances, ...more })
    .definition;
}

/**
 * A study's runs. Each of `methods` is a function of a person, and gives the value of each iteration (or a step with
 * `score` and other fields), null for a run that failed, or undefined for one that was never opened.
 */
function play(definition, methods, place, options) {
  const { rowsOf = () => 1 } = options;
  const seed = peopleSeedOf(definition);
  const people = times(definition.instances.count, (index) => ({
    index,
    place,
    weights: weightsOf(definition, seed, index),
  }));
  const runs = Object.keys(methods)
    .sort()
    .flatMap((method) =>
      people.flatMap((person) => {
        const values = methods[method](person);
        if (values === undefined) return [];
        const steps = (values ?? []).map((step) => ({
          poolSize: 1,
          rows: rowsOf(method),
          evaluations: null,
          ...(typeof step === "number" ? { score: step } : step),
        }));
        const status = values ? "finished" : "failed";
        return {
          method,
          instance: person.index + 1,
          status,
          steps,
          rankings: 0,
          isBaseline: false,
          effort: [],
          closeness: [],
          checks: [],
          chosen: steps.map(({ chosen }) => chosen),
          median: options.median,
        };
      }),
    );
  const progress = [...new Set(runs.map(({ method }) => method))].map((method) => {
    const [finished, failed] = ["finished", "failed"].map(
      (status) => runs.filter((run) => run.method === method && run.status === status).length,
    );
    return { method, finished, failed, active: 0, missing: people.length - finished - failed };
  });
  const { label, problem, ideal, decisionMaker } = definition;
  const heading = {
    name: `study-${place}`,
    label,
    problem,
    objectiveCount: ideal.length,
    decisionMaker: decisionMaker.kind,
  };
  return { definition, runs, study: { ...heading, instanceCount: people.length, progress } };
}

function resultsOf({ definition, runs, study }, ranked, { isBestFound, given }) {
  const optimumSource = isBestFound ? "best-found" : "optimal-values";
  const known = times(study.instanceCount, () => ({ truth, optimumScore: 1 }));
  return {
    study: { ...study, definition, optimumSource, warnings: [] },
    given,
    ranked,
    ...measureRuns(runs, known, { ...definition, ...given, ranked, optimumSource }),
    isFrontKnown: true,
    firstCount: study.instanceCount,
    restarts: [],
  };
}

export function simulateStudy(definition, methods, options = {}) {
  const played = play(definition, methods, 0, options);
  return resultsOf(played, rankedAmong(played.study.progress), options);
}

/** See `play` for `methods`. The optimum is 1, or with `isBestFound` the best value that a method reached. */
export function simulateSuite(definitions, methods, { indicator = "anytimeAccuracy", ...options } = {}) {
  const played = definitions.map((definition, place) => play(definition, methods, place, options));
  const headings = played.map(({ study }) => study);
  const names = Object.keys(methods).sort();
  const suite = { name: "simulated", studies: headings, progress: progressOver(headings, names), deletedStudies: [] };
  const results = { suite, indicator, given: options.given, methods: names };
  const resultsIn = (study, ranked) => resultsOf(played[headings.indexOf(study)], ranked, options);
  return { ...results, studies: scoreStudies(results, resultsIn) };
}

/** `tables` has, by decision maker, a row for each problem with each method's value. All its people agree. */
export function suiteOfScores(names, tables) {
  const rows = Object.entries(tables).flatMap(([kind, table]) =>
    table.map((row, at) => ({ kind, row, label: `p${at}` })),
  );
  const definitions = rows.map(({ kind, label }) =>
    definitionOf(label, 2, { decisionMaker: { kind }, instances: { count: 2 } }),
  );
  return simulateSuite(
    definitions,
    Object.fromEntries(names.map((name, at) => [name, ({ place }) => [rows[place].row[at]]])),
  );
}

/** Twelve fronts on which the sum of the objectives' goodness, each to the power `shape`, is 1. */
const FRONTS = [3, 5, 8].flatMap((k) => [1, 1.5, 2, 3].map((shape) => ({ k, shape })));

/**
 * A method that takes a person's weights to be `bias(axis, k)` times what they are, with lognormal noise, and shows the
 * best solution for those. Under Cobb–Douglas values, an objective's share of the front then equals its share of them.
 */
function mishearing(random, bias, noise, handicap = 0) {
  return ({ weights, place }) => {
    const { k, shape } = FRONTS[place];
    const heard = weights.map((weight, axis) => weight * bias(axis, k) * Math.exp(noise * gauss(random)));
    const total = heard.reduce((a, b) => a + b);
    const loss = weights.reduce(
      (sum, weight, axis) => sum + (weight / shape) * Math.log((k * heard[axis]) / total / weight),
      0,
    );
    return [Math.max(0, Math.exp(loss) - handicap)];
  };
}

const even = () => 1;
const favouring = (first, second) => (axis) => (axis === first ? 2 : axis === second ? 0.7 : 1);
const rising = (axis, k) => 1 + 2 * (axis / (k - 1)) ** 4;

/** Weights are drawn alike for all objectives, so in each of these no method is better in truth. */
export const TIES = {
  "two copies of a random method": (random) => ({ a: mishearing(random, even, 0.4), b: mishearing(random, even, 0.4) }),
  "mirror images": (random) => ({
    a: mishearing(random, rising, 0.1),
    b: mishearing(random, (axis, k) => rising(k - 1 - axis, k), 0.1),
  }),
  "two objectives exchanged": (random) => ({
    a: mishearing(random, favouring(0, 1), 0.1),
    b: mishearing(random, favouring(1, 0), 0.1),
  }),
  "three methods, each with its objective": (random) =>
    Object.fromEntries(
      [..."abc"].map((name, axis) => [name, mishearing(random, favouring(axis, (axis + 1) % 3), 0.1)]),
    ),
};

/** The same, but b is 2 points worse on every run. */
export const LEADS = {
  "two random methods": (random) => ({ a: mishearing(random, even, 0.4), b: mishearing(random, even, 0.4, 0.02) }),
  "two objectives exchanged": (random) => ({
    a: mishearing(random, favouring(0, 1), 0.1),
    b: mishearing(random, favouring(1, 0), 0.1, 0.02),
  }),
};

/** The results of `count` suites of twelve problems and 30 people, each with a seed of its own. */
export function* simulatedSuites(methodsOf, count, independent) {
  const instances = { count: 30, distribution: "simplex", independent };
  const definitions = FRONTS.map(({ k, shape }) => definitionOf(`shape ${shape}`, k, { instances }));
  for (let seed = 1; seed <= count; seed++)
    yield simulateSuite(
      definitions.map((definition) => ({ ...definition, seed })),
      methodsOf(seeded(seed)),
    );
}
