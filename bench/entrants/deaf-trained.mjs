// The best control that we could make which never listens: for each problem, a fixed list of points.
import { DecisionMaker } from "../../dist/adm/decision-maker.js";
import { runCountOf, settingsOf, solvableOf } from "../../dist/benchmarks/definition.js";
import { drawPeople } from "../../dist/benchmarks/people.js";
import { regretOf, targetsReached } from "../../dist/indicators/regret.js";

export const TRAINING = { seed: 1, instanceCount: 80, candidates: 2000 };

/** Each next point is the one that adds the most targets for other people, who are drawn as the benchmark's are. */
function train({ rules }, record) {
  const plan = { rules, problems: [record], seed: TRAINING.seed, instanceCount: TRAINING.instanceCount };
  const problem = solvableOf(record);
  const people = drawPeople({ plan, from: 0, to: runCountOf(plan) });
  const truths = people.map((person) => new DecisionMaker(settingsOf(plan, person)).truth);
  const optima = people.map(({ valueFunction }, index) =>
    problem.optimum((point) => truths[index].score(point), valueFunction.weights),
  );
  const candidates = [...problem.sample(TRAINING.candidates, 2), ...optima];
  const targets = candidates.map((point) =>
    Uint8Array.from(people, (person, index) => targetsReached(regretOf(truths[index].score(point), person))),
  );
  let reached = new Uint8Array(people.length);
  return Array.from({ length: rules.maxIterations * rules.maxSolutions }, () => {
    const gains = targets.map((own) =>
      own.reduce((gain, count, index) => gain + Math.max(0, count - reached[index]), 0),
    );
    const best = gains.indexOf(Math.max(...gains));
    reached = reached.map((count, index) => Math.max(count, targets[best][index]));
    return candidates[best];
  });
}

export function deafTrained(benchmark) {
  const lists = new Map();
  return {
    derive({ iteration }, problem, _scales, { most }) {
      if (!lists.has(problem)) {
        const record = benchmark.problems.find((candidate) => solvableOf(candidate).definition === problem.definition);
        lists.set(problem, train(benchmark, record));
      }
      const points = lists.get(problem).slice((iteration - 1) * most, iteration * most);
      return points.map((point) => ({ point }));
    },
  };
}
