// How near a method comes to the optimum in ten iterations. The tests pass in the modules of src/, the benchmark those of dist/.
import { gauss, seeded, times } from "./numbers.js";

const ITERATIONS = 10;
/** The standard deviation of what is misheard, as a share of each range. */
const MISHEARING = 0.15;

const WEIGHTS = {
  range: (k, random) => times(k, () => 1 + random()),
  simplex(k, random) {
    const draws = times(k, () => 1e-9 - Math.log(1 - random()));
    const total = draws.reduce((a, b) => a + b);
    return draws.map((draw) => (k * draw) / total);
  },
};

export const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The share of pairs in which the first is better by more than rounding. A tie is no win. */
export const winShare = (first, second) => mean(first.map((value, index) => Number(value > second[index] + 1e-9)));

export function steeringWith({ openSession, DecisionMaker, METHODS, Scales }) {
  /** Requests for sessions on a problem, each with its own weights and optimum. */
  function instancesOf(problem, count, distribution = "range", form = {}) {
    const { ideal, nadir, objectives } = problem.definition;
    const random = seeded(ideal.length);
    return times(count, (seed) => {
      const weights = WEIGHTS[distribution](ideal.length, random);
      const valueFunction = { ...form, weights };
      const request = { ideal, nadir, objectives, valueFunction, seed, stop: { maxIterations: ITERATIONS } };
      const { space, truth } = new DecisionMaker(openSession(request).settings);
      return { ...request, paretoFront: [space.flip(problem.optimum((point) => truth.score(point), weights))] };
    });
  }

  /** The best relative value of each instance's run. `method` is a built-in one, or "mishearing". */
  function accuracies(problem, instances, decisionMaker, method) {
    const scales = new Scales(problem.definition);
    const { derive } = METHODS.get(method === "mishearing" ? "rpm" : method);
    return instances.map((instance) => {
      const session = openSession({ ...instance, decisionMaker });
      const random = seeded(1000 + instance.seed);
      const mishear = (level, axis) => level + MISHEARING * scales.space.range[axis] * gauss(random);
      for (let { preference } = session.state; preference; preference = session.state.preference) {
        const aspiration = method === "mishearing" ? preference.aspiration.map(mishear) : preference.aspiration;
        session.send(
          derive({ ...preference, aspiration }, problem, scales).map(({ point }) => scales.space.flip(point)),
        );
      }
      return session.state.best.relativeValue;
    });
  }

  return { instancesOf, accuracies };
}
