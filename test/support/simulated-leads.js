// Benchmarks in which one entry has a real lead with four models. Their runs are drawn from reference entries of exact-2.
import { compareAll } from "../../dist/analysis/benchmark/comparisons.js";
import { reachedBy } from "../../dist/analysis/benchmark/scores.js";
import { referenceEntries } from "../../dist/benchmarks/references.js";
import { seeded, times } from "./numbers.js";

const MODELS = 5;

/** For each run: the mean number of targets that each of two reference entries reached. */
function runsOf(...names) {
  const [first, second] = names.map((name) =>
    reachedBy(referenceEntries("exact-2").find((entry) => entry.name === name)).map(
      (run) => run.reduce((sum, count) => sum + count) / run.length,
    ),
  );
  return first.map((targets, run) => [targets, second[run]]);
}

const exchanged = (runs) => runs.map((run) => run.toReversed());

/** Shifts the second entry until the first leads by this many points. The differences keep their skew. */
function withLead(runs, points) {
  const excess = runs.reduce((sum, [first, second]) => sum + first - second, 0) / runs.length - 0.11 * points;
  return runs.map(([first, second]) => [first, second + excess]);
}

/** With four models the lead is large, so Holm's method tests the fifth at the full 5%: the hardest case. */
const LEAD = runsOf("rpm", "deaf");
const CLOSE = runsOf("rpm", "nimbus");

/** The runs that the fifth model's are drawn from. */
export const FIFTH_MODEL = {
  "a tie of like methods": [...CLOSE, ...exchanged(CLOSE)],
  "a tie with skewed differences": withLead(runsOf("rpm", "tchebycheff"), 0),
  "a real lead of 10 points": withLead(CLOSE, 10),
  "a real loss of 10 points": withLead(CLOSE, -10),
};

/** The shares of `count` benchmarks in which the lead is called reversed with some model, and is said to hold with all. */
export function simulateLeads(fifth, runsPerModel, count) {
  const random = seeded(1);
  const model = times(MODELS, (key) => ({ key, runs: times(runsPerModel, (run) => key * runsPerModel + run) }));
  const pairs = times(count, () => {
    const runs = times(MODELS * runsPerModel, (run) => {
      const source = run < runsPerModel ? fifth : LEAD;
      return source[Math.floor(random() * source.length)];
    });
    const sides = [0, 1].map((side) => ({ name: String(side), reached: runs.map((run) => [run[side]]) }));
    return compareAll(sides, { model, noise: [] })[0];
  });
  const share = (isCounted) => pairs.filter(isCounted).length / count;
  return {
    reversed: share(({ byModel }) => byModel.some(({ outcome }) => outcome === "reversed")),
    holds: share(({ holdsWithEveryModel }) => holdsWithEveryModel),
  };
}
