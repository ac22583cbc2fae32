import { compareLexicographically, ROUNDING } from "../space.js";

/** The most shapes that a solution is compared with. */
export const MAX_SHAPES = 1000;

/**
 * The directions are the k-vectors of non-negative integers that sum to `resolution`. A shape is such a vector sorted
 * from largest to smallest, without its zeros. Stops at one more than MAX_SHAPES.
 */
export function shapesOf(resolution: number, k: number): number[][] {
  const shapes: number[][] = [];
  const extend = (start: number[], left: number, largest: number): void => {
    if (left === 0) shapes.push(start);
    const smallest = Math.max(1, Math.ceil(left / (k - start.length)));
    for (let part = Math.min(left, largest); part >= smallest && shapes.length <= MAX_SHAPES; part--) {
      extend([...start, part], left - part, part);
    }
  };
  extend([], resolution, resolution);
  return shapes;
}

/**
 * Returns a function that gives the direction at the least angle to a vector, the lexicographically first among equals.
 * The best direction of a shape puts its largest parts on the vector's largest coordinates, so there is no need to
 * list the directions, of which there can be millions.
 */
export function nearestDirection(resolution: number, k: number): (vector: number[]) => number[] {
  const shapes = shapesOf(resolution, k);
  const lengths = shapes.map((shape) => Math.hypot(...shape));
  return (vector) => {
    const tie = ROUNDING * Math.max(1, ...vector);
    const axes = [...vector.keys()].sort((a, b) =>
      Math.abs(vector[a] - vector[b]) > tie ? vector[b] - vector[a] : b - a,
    );
    let nearest: number[] = [];
    let highest = -Infinity;
    shapes.forEach((shape, index) => {
      let projection = 0;
      for (let rank = 0; rank < shape.length; rank++) projection += shape[rank] * vector[axes[rank]];
      projection /= lengths[index];
      if (projection < highest - tie) return;
      const direction = vector.map(() => 0);
      for (let rank = 0; rank < shape.length; rank++) direction[axes[rank]] = shape[rank];
      if (projection <= highest + tie && compareLexicographically(direction, nearest) > 0) return;
      nearest = direction;
      highest = projection;
    });
    return nearest;
  };
}
