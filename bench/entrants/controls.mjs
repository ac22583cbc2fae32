// Methods that show what a benchmark's score is made of.
import { normal, randomFor } from "../../dist/adm/random.js";
import { deaf } from "../../dist/baselines/methods/deaf.js";
import { nimbus } from "../../dist/baselines/methods/nimbus.js";
import { rpm } from "../../dist/baselines/methods/rpm.js";

/** The standard deviation of what is misheard, as a share of each range. */
const MISHEARING = 0.15;

export const projectionAndRandom = {
  derive(preference, problem, scales, situation) {
    const [projection] = rpm.derive(preference, problem, scales, situation);
    return [projection, ...deaf.derive(preference, problem, scales, situation).slice(1)];
  },
};

export const mishearingRpm = {
  derive(preference, problem, scales, situation) {
    const random = randomFor(situation.seed, "noise", preference.iteration);
    const { range } = scales.space;
    const aspiration = preference.aspiration.map((level, axis) => level + MISHEARING * range[axis] * normal(random));
    return rpm.derive({ ...preference, aspiration }, problem, scales, situation);
  },
};

export const nimbusWithRpmOpening = {
  derive: (preference, ...rest) => (preference.iteration === 1 ? rpm : nimbus).derive(preference, ...rest),
};

/** A corner is where the front comes nearest to an objective's axis. */
export const cornersThenRandom = {
  derive(preference, problem, scales, situation) {
    const { utopian, weights } = scales;
    return deaf.derive(preference, problem, scales, situation).map((drawn, place) => {
      const corner = (preference.iteration - 1) * situation.most + place;
      if (corner >= weights.length) return drawn;
      return problem.solve({ reference: utopian, weights: weights.with(corner, 1e-6 * weights[corner]) });
    });
  },
};
