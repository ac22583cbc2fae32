// How often a suite's verdict names a lead between equal methods, and how often it finds a real one. See docs/reference/experiments.md.
import { rankingOf } from "../dist/analysis/suite/rankings.js";
import { LEADS, simulatedSuites, TIES } from "../test/support/simulation.js";
import { report } from "./tools.mjs";

const SUITES = 1000;

/** Reports the share of suites in which some pair passes each of `tests`. */
function shares(title, scenarios, tests) {
  console.log(`  ${title}, in ${SUITES} suites of 12 problems and 30 people`);
  for (const [name, methodsOf] of Object.entries(scenarios)) {
    for (const independent of [false, true]) {
      const counts = new Map(Object.keys(tests).map((what) => [what, 0]));
      for (const results of simulatedSuites(methodsOf, SUITES, independent)) {
        const { pairs } = rankingOf(results.studies, results);
        for (const [what, test] of Object.entries(tests)) if (pairs.some(test)) counts.set(what, counts.get(what) + 1);
      }
      const figures = [...counts].map(([what, count]) => `${((100 * count) / SUITES).toFixed(1)}% ${what}`);
      report(`${name}, ${independent ? "independent" : "shared"} people`, figures.join("; "));
    }
  }
}

export function calibration() {
  shares("True ties", TIES, {
    "name a lead": ({ ahead }) => ahead !== undefined,
    "would by the test across problems alone": ({ ahead, withheld }) => (ahead ?? withheld) !== undefined,
  });
  shares("A real lead of 2 points", LEADS, {
    "find it": ({ ahead }) => ahead === "a",
    "reverse it": ({ ahead }) => ahead === "b",
  });
}
