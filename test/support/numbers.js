import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

export function seeded(seed) {
  const generator = mersenne(seed);
  return () => uniformFloat64(generator);
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const gauss = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** A vector's projection on the front of DTLZ2. */
export function onSphere(vector) {
  const length = Math.hypot(...vector);
  return vector.map((x) => Math.abs(x) / length);
}

export const spherePoints = (count, k, random) => times(count, () => onSphere(times(k, () => gauss(random))));

export const unitBox = (k) => ({ ideal: times(k, () => 0), nadir: times(k, () => 1) });
