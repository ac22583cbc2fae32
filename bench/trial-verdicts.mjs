// How often a trial's verdict names a lead between equal methods, and how often it finds a real one.
// See docs/reference/trial-results.md.
import { randomFor } from "../dist/adm/random.js";
import { analyseTrial } from "../dist/analysis/trial/summary.js";
import { signedRankTest } from "../dist/statistics/wilcoxon.js";
import { simulatedTrial, TIES } from "../test/trial-results/simulation.js";
import { report } from "./tools.mjs";

const TRIALS = 1000;

const trialsOf = (settings) =>
  Array.from({ length: TRIALS }, (_, index) => simulatedTrial(randomFor(30, "seeds", index), settings));
const share = (trials, test) => `${((100 * trials.filter(test).length) / TRIALS).toFixed(1)}%`;
const leaders = (trial) => analyseTrial(trial).figures.comparisons.flatMap(({ ahead }) => ahead ?? []);

/** The control: Wilcoxon's test of the plain differences, which ignores the order. */
function isNaiveLead({ people }) {
  const ratingOf = (tasks, name) => tasks.find(({ method }) => method === name).responses.satisfaction;
  const finished = people.filter(({ isFinished }) => isFinished);
  return signedRankTest(finished.map(({ tasks }) => ratingOf(tasks, "a") - ratingOf(tasks, "b"))).pValue < 0.05;
}

export function trialVerdicts() {
  console.log(`  Equal methods, in ${TRIALS} trials with an effect of the order and drop-out that depends on it`);
  for (const [name, settings] of Object.entries(TIES))
    report(name, `${share(trialsOf(settings), (trial) => leaders(trial).length > 0)} name a lead`);
  report("2 methods, 20 people, by a test that ignores the order", `${share(trialsOf({}), isNaiveLead)} would`);
  console.log("  A real lead, where a rating's error has a standard deviation of 1");
  const leads = [
    ...[12, 20, 40].flatMap((count) => [0.5, 1].map((lead) => ({ count, lead }))),
    ...[24, 40].map((count) => ({ count, lead: 1, design: "between" })),
    { count: 36, lead: 1, methods: 3 },
  ];
  for (const settings of leads) {
    const { count, lead, methods = 2, design = "within" } = settings;
    const [even, uneven] = [0.1, 0.6].map((dropOut) =>
      share(trialsOf({ ...settings, dropOut }), (trial) => leaders(trial).includes("a")),
    );
    report(
      `${lead} points; ${methods} methods, ${count} people, ${design}`,
      `${even} find it; ${uneven} with unequal drop-out`,
    );
  }
}
