// Methods that show what a benchmark's score is made of.
import { normal, randomFor } from "../../dist/adm/random.js";
import { deaf } from "../../dist/baselines/methods/deaf.js";
import { nimbus } from "../../dist/baselines/methods/nimbus.js";
import { rpm } from "../../dist/baselines/methods/rpm.js";

/** The standard deviation of what is misheard, as a share of each range. */
const MISHEARING = 0.15;

/** The standard deviation of a search around a point, as a share of each range. */
const SPREAD = 0.1;

/** Projects a minimised point if `withCentre`, and fills the other slots with projections of random points near it. */
function searchAround(centre, withCentre, { iteration }, problem, { space, weights }, { seed, most }) {
  const random = randomFor(seed, "noise", iteration);
  const moved = () => centre.map((level, axis) => level + SPREAD * space.range[axis] * normal(random));
  const references = Array.from({ length: most }, (_, slot) => (withCentre && slot === 0 ? centre : moved()));
  return references.map((reference) => problem.solve({ reference, weights }));
}

/** The README's method. */
export const nearby = {
  derive: (preference, problem, scales, situation) =>
    searchAround(scales.space.flip(preference.aspiration), true, preference, problem, scales, situation),
};

/** Never reads an aspiration: it searches around the person's favourite, and at first around the middle of the box. */
export const favourite = {
  derive(preference, problem, scales, situation) {
    const { space } = scales;
    const { current } = preference;
    const centre = current
      ? space.flip(current.objectives)
      : Array.from(space.ideal, (_, axis) => space.unscale(axis, 0.5));
    return searchAround(centre, !current, preference, problem, scales, situation);
  },
};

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
    return deaf.derive(preference, problem, scales, situation).map((drawn, slot) => {
      const corner = (preference.iteration - 1) * situation.most + slot;
      if (corner >= weights.length) return drawn;
      return problem.solve({ reference: utopian, weights: weights.with(corner, 1e-6 * weights[corner]) });
    });
  },
};
