import { descendingOrder, sum } from "../lists.js";
import { onSimplex } from "./sampling.js";
import { optimumOnSphere } from "./sphere-optimum.js";
import type { Surface } from "./surface.js";
import { groupSizes } from "./surface-optimum.js";

/** Σ y = 1. */
export function plane(k: number): Surface {
  return {
    k,
    shape: "plane",
    total: 1,
    load: (_, y) => y,
    level: (_, load) => load,
    at: onSimplex,
    starts: sharedByFirst,
    leastSum: (caps) => shrunk(caps, 1),
  };
}

/** Σ y² = 1. */
export function sphere(k: number): Surface {
  return {
    k,
    shape: "sphere",
    total: 1,
    load: (_, y) => y * y,
    level: (_, load) => Math.sqrt(load),
    at(cube) {
      const direction = onSimplex(cube);
      const length = Math.hypot(...direction);
      return direction.map((share) => share / length);
    },
    starts: sharedByFirst,
    leastSum(caps) {
      const point = caps.map(() => 0);
      let left = 1;
      for (const axis of descendingOrder(caps)) {
        point[axis] = Math.min(caps[axis], Math.sqrt(left));
        left = point[axis] < caps[axis] ? 0 : Math.max(0, left - point[axis] ** 2);
      }
      return point;
    },
    optimum: optimumOnSphere,
  };
}

/** √y_1 + … + √y_(k−1) + y_k = 1. */
export function bowl(k: number): Surface {
  const last = k - 1;
  return {
    k,
    shape: "bowl",
    total: 1,
    load: (axis, y) => (axis === last ? y : Math.sqrt(y)),
    level: (axis, load) => (axis === last ? load : load * load),
    at(cube) {
      // Along a ray from the ideal, the equation is a quadratic in the root of the distance.
      const direction = onSimplex(cube);
      const roots = sum(direction.slice(0, last).map(Math.sqrt));
      const root = 2 / (roots + Math.sqrt(roots * roots + 4 * direction[last]));
      return direction.map((share) => share * root * root);
    },
    starts(lightestFirst) {
      const others = lightestFirst.filter((axis) => axis !== last);
      return [...sharedByFirst([...others, last]), ...sharedByFirst([last, ...others]).slice(0, 2)];
    },
  };
}

/** Σ y = k − 1: the plane, turned over. With two objectives that changes nothing. */
export function invertedPlane(k: number): Surface {
  return k === 2 ? plane(k) : { ...inverted(plane(k)), leastSum: (caps) => shrunk(caps, k - 1) };
}

/** The mirror image of a surface, y → 1 − y. Each of its objectives must be able to bear the whole load. */
export function inverted({ k, shape, load, level, at, starts }: Surface): Surface {
  const mirrored = (numbers: number[]): number[] => numbers.map((number) => 1 - number);
  return {
    k,
    shape: `inverted-${shape}`,
    total: k - 1,
    load: (axis, y) => 1 - load(axis, 1 - y),
    level: (axis, borne) => 1 - level(axis, Math.max(0, 1 - borne)),
    at: (cube) => mirrored(at(cube)),
    starts: (lightestFirst) => starts(lightestFirst.toReversed()).map(mirrored),
  };
}

/** A load of 1 on the first objective, then shared by the first two, and so on. */
function sharedByFirst(order: number[]): number[][] {
  const places = order.map((_, axis) => order.indexOf(axis));
  return groupSizes(order.length).map((size) => places.map((place) => (place < size ? 1 / size : 0)));
}

/** On a plane every point has the same sum, and this one favours no objective. */
function shrunk(caps: number[], total: number): number[] {
  const share = total / sum(caps);
  return caps.map((cap) => cap * share);
}
