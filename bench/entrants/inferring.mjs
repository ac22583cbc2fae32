// A method that games the person. It knows the code of smooth-front and the three value functions, but no run's person.
// An aspiration is the best point of the front that the person hopes for, so there the value function's gradient is that
// front's normal. The method rebuilds the hoped-for front from what it has shown, solves for the weights under each value
// function, and shows the optima that those weights would have.
import { gatherEvidence } from "../../dist/adm/models/smooth-front/evidence.js";
import { withAspiration, withCurrent } from "../../dist/adm/models/smooth-front/memory.js";
import { Pool } from "../../dist/adm/pool.js";
import { normal, randomFor } from "../../dist/adm/random.js";
import { MARGIN } from "../../dist/adm/values/formula.js";
import { formulaOf } from "../../dist/adm/values/kinds.js";
import { Valuation } from "../../dist/adm/values/valuation.js";
import { rpm } from "../../dist/baselines/methods/rpm.js";

const DARING = [0.5, 4, 0, 8];
/** A level within this of the box's side is pinned there, and only bounds its weight. */
const PINNED = 2e-3;
/** The spread of one reading of a log weight, the degrees of freedom of its heavy tail, and the noise of a choice. */
const ERROR = { spread: 0.17, degrees: 2, choice: 0.01 };
const CHAIN = { steps: 60, stride: 0.25 };

/** ln w, up to a constant, for which the scaled level `y` is stationary on a front with this normal. */
const LOG_WEIGHT = {
  "cobb-douglas": (y, normal) => Math.log(normal * (1 - y + MARGIN)),
  ces: (y, normal) => Math.log(normal * (1 - y + MARGIN) ** 3),
  distance: (y) => -Math.log(Math.max(y, PINNED)),
};

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The log likelihood of one aspiration's reading, whose constant is fitted. */
function fit(logWeights, { estimates, sides }) {
  const errors = estimates.map((estimate, axis) => logWeights[axis] - estimate);
  const free = errors.filter((_, axis) => sides[axis] === 0);
  const constant = free.length > 0 ? (median(free) + mean(free)) / 2 : median(errors);
  return errors.reduce((total, error, axis) => {
    const excess = (error - constant) * sides[axis] > 0 ? 0 : (error - constant) / ERROR.spread;
    return total - ((ERROR.degrees + 1) / 2) * Math.log1p(excess ** 2 / ERROR.degrees);
  }, 0);
}

/** What the method believes of a person who has one of the value functions. */
class Hypothesis {
  readings = [];
  /** The person's latest favourite, and the points that it had seen. */
  choice;

  constructor(form, space) {
    Object.assign(this, { form, space, logWeights: new Array(space.k).fill(0), logPosterior: 0 });
  }

  valuation(logWeights = this.logWeights) {
    return new Valuation(this.space, formulaOf({ ...this.form, weights: logWeights.map(Math.exp) }));
  }

  read(aspiration, normals) {
    const sides = aspiration.map((y) => (y < PINNED ? 1 : y > 1 - PINNED ? -1 : 0));
    const estimates = aspiration.map((y, axis) => LOG_WEIGHT[this.form.kind](y, normals[axis]));
    this.readings.push({ estimates, sides });
  }

  /** The prior is that of exponential draws, which are uniform on the simplex once they are divided by their sum. */
  posterior(logWeights) {
    const prior = logWeights.reduce((total, logWeight) => total + logWeight - Math.exp(logWeight), 0);
    const valuation = this.valuation(logWeights);
    const { favourite, seen } = this.choice;
    const shortfall = Math.max(...seen.map((point) => valuation.score(point))) - valuation.score(favourite);
    const unit = this.form.kind === "cobb-douglas" ? logWeights.reduce((total, own) => total + Math.exp(own), 0) : 1;
    const choice = -2 * Math.log1p((shortfall / unit / ERROR.choice) ** 2);
    return this.readings.reduce((total, reading) => total + fit(logWeights, reading), prior + choice);
  }

  /** A Metropolis chain. The mean of its second half becomes the estimate, and its end is returned as a draw. */
  update(random) {
    let [at, height] = [this.logWeights, this.posterior(this.logWeights)];
    const trail = [];
    for (let step = 0; step < CHAIN.steps; step++) {
      const stride = CHAIN.stride * (step < CHAIN.steps / 4 ? 4 : 1);
      for (let axis = 0; axis < at.length; axis++) {
        const next = at.with(axis, at[axis] + stride * normal(random));
        const own = this.posterior(next);
        if (Math.log(random()) < own - height) [at, height] = [next, own];
      }
      if (step >= CHAIN.steps / 2) trail.push(at);
    }
    this.logWeights = at.map((_, axis) => mean(trail.map((point) => point[axis])));
    this.logPosterior = this.posterior(this.logWeights);
    return at;
  }

  optimum(problem, logWeights = this.logWeights) {
    const valuation = this.valuation(logWeights);
    return { point: problem.optimum((point) => valuation.score(point), logWeights.map(Math.exp)) };
  }
}

/** The normal of the front that the person hoped for, at the aspiration, as far as `valuation` is the person's. */
function normalAt(aspiration, valuation, seen, memory) {
  const { k } = valuation.space;
  const pool = new Pool(k, Float64Array.from(seen.flatMap((point) => [0, 0, ...point, ...point])));
  const { belief } = gatherEvidence(valuation, pool, memory.asked);
  const slope = new Float64Array(k);
  belief.predictAt(aspiration).slope((DARING[memory.stalls % DARING.length] * 3) / k, slope);
  return Array.from(slope, (own) => Math.max(1e-3 / k, 1 / k - own));
}

export function inferring({ rules }) {
  let [hypotheses, seen, memory] = [];
  return {
    derive(preference, problem, scales, situation) {
      const { space } = scales;
      const aspiration = space.flip(preference.aspiration).map((level, axis) => space.scale(axis, level));
      let found = rpm.derive(preference, problem, scales, situation);
      if (preference.iteration === 1) {
        [hypotheses, seen, memory] = [rules.valueFunctions.map((form) => new Hypothesis(form, space)), [], {}];
      } else {
        const favourite = space.flip(preference.current.objectives);
        const random = randomFor(situation.seed, "noise", preference.iteration);
        memory = withCurrent(memory, hypotheses[0].valuation(), favourite);
        const normals = normalAt(aspiration, hypotheses[0].valuation(), seen, memory);
        const draws = new Map();
        for (const hypothesis of hypotheses) {
          hypothesis.read(aspiration, normals);
          hypothesis.choice = { favourite, seen };
          draws.set(hypothesis, hypothesis.update(random));
        }
        hypotheses.sort((a, b) => b.logPosterior - a.logPosterior);
        const guesses = hypotheses.map((hypothesis) => hypothesis.optimum(problem));
        found = [found[0], ...guesses, hypotheses[0].optimum(problem, draws.get(hypotheses[0]))];
      }
      seen = [...seen, ...found.map(({ point }) => point)];
      memory = withAspiration(memory, aspiration);
      return found;
    },
  };
}
