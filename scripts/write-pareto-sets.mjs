// Writes src/problems/engineering/pareto-sets.ts: Pareto optimal variables of the problems whose fronts have no formula.
// It starts from random points alone, and takes about a minute. Build before and after.
import { writeFileSync } from "node:fs";
import { randomFor } from "../dist/adm/random.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { nondominatedRows } from "../dist/problems/dominance.js";
import { sampledProblem } from "../dist/problems/engineering/sampled.js";
import { functionsOf } from "../dist/problems/functions/catalogue.js";
import { variablesAt } from "../dist/problems/functions/functions.js";
import { Scales } from "../dist/problems/problem.js";
import { spreadAmong } from "../dist/problems/sampling.js";

const KEPT = 2000;
const intoCube = (share) => Math.min(1, Math.max(0, share));

function paretoSetOf(name) {
  const { definition } = builtInProblem(name);
  const functions = functionsOf(name);
  const { space, weights } = new Scales(definition);
  const random = randomFor(1, "volume");
  const evaluate = (shares) => functions.evaluate(variablesAt(functions, shares));
  const isFeasible = (shares) => evaluate(shares).constraints.every((level) => level <= 0);

  /** Up to `count` that are feasible, nondominated and spread evenly in the objective space. */
  const best = (candidates, count) => {
    const byPoint = new Map(candidates.filter(isFeasible).map((shares) => [evaluate(shares).objectives, shares]));
    const front = nondominatedRows(definition, [...byPoint.keys()]);
    return spreadAmong(front, space.range, count, 1).map((point) => byPoint.get(point));
  };
  /** Six decimals, rounded in whichever way stays feasible. */
  const rounded = (shares) =>
    [Math.round, Math.ceil, Math.floor]
      .map((round) =>
        shares.map((share) => (Math.min(share, 1 - share) < 1e-4 ? Math.round(share) : round(1e6 * share) / 1e6)),
      )
      .find(isFeasible);

  // Most Pareto optimal variables are at a bound, so half of all draws are too.
  let set = best(
    Array.from({ length: 200_000 }, () => functions.bounds.map(() => intoCube(2 * random() - 0.5))),
    KEPT,
  );
  for (let generation = 0; generation < 60; generation++) {
    const mutated = (shares) =>
      shares.map((share) => (random() < 0.3 ? intoCube(share + (random() - 0.5) * random()) : share));
    set = best([...set, ...set.map(mutated), ...set.map(mutated)], 2 * KEPT);
  }
  const { solve } = sampledProblem(definition, functions, () => set);
  const corners = weights.map((_, axis) => space.flip(definition.nadir).with(axis, space.unscale(axis, -1)));
  const projected = [...corners, ...best(set, 1.3 * KEPT).map((shares) => evaluate(shares).objectives)].map(
    (reference) => {
      const { variables } = solve({ reference, weights });
      return rounded(
        functions.bounds.map(([lowest, highest], index) => (variables[index] - lowest) / (highest - lowest)),
      );
    },
  );
  const kept = best(projected.filter(Boolean), KEPT);
  const levels = weights.map((_, axis) => projected.filter(Boolean).map((shares) => evaluate(shares).objectives[axis]));
  console.log(
    name,
    kept.length,
    "points, from",
    levels.map((own) => Math.min(...own)),
    "to",
    levels.map((own) => Math.max(...own)),
  );
  return kept;
}

const [crash, car] = ["crashworthiness", "car-side-impact"].map((name) => JSON.stringify(paretoSetOf(name)));
writeFileSync(
  new URL("../src/problems/engineering/pareto-sets.ts", import.meta.url),
  `/** Written by scripts/write-pareto-sets.mjs. Each is a JSON list of Pareto optimal variables, scaled to the unit cube. */
export const PARETO_SETS = {
  crashworthiness:
    "${crash}",
  "car-side-impact":
    "${car}",
};
`,
);
