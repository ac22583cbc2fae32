import type { Functions } from "../problems/functions/functions.js";
import { sameBounds, variablesAt } from "../problems/functions/functions.js";

/**
 * How a run hides its problem's variables, so that a bias towards the middle or an edge of the box gains nothing. Each
 * list has an entry for each of the problem's own variables.
 */
export interface Disguise {
  /** The method's variable that it is made from, counting from 0. */
  sources: number[];
  /** 1 where that variable x is first turned into 1 − x. */
  reflections: number[];
  /** The result is raised to this power, and is then the share of the way from the lowest value to the highest. */
  powers: number[];
}

/** `draw` gives a number in [0, 1) for a label. */
export function drawDisguise(variableCount: number, draw: (label: string) => number): Disguise {
  const drawn = (label: string): number[] =>
    Array.from({ length: variableCount }, (_, index) => draw(`${label} ${index}`));
  const keys = drawn("source");
  return {
    sources: [...keys.keys()].sort((a, b) => keys[a] - keys[b]),
    reflections: drawn("reflection").map((share) => Number(share < 0.5)),
    // Log-uniform on [0.5, 2]. The last digits of a power depend on the version of Node.
    powers: drawn("power").map((share) => Number((2 ** (2 * share - 1)).toFixed(4))),
  };
}

/** The same functions of the method's variables, which are all in [0, 1]. */
export function disguised(functions: Functions, { sources, reflections, powers }: Disguise): Functions {
  return {
    bounds: sameBounds(sources.length, 0, 1),
    constraintCount: functions.constraintCount,
    evaluate(variables) {
      const shares = sources.map(
        (source, index) => (reflections[index] ? 1 - variables[source] : variables[source]) ** powers[index],
      );
      return functions.evaluate(variablesAt(functions, shares));
    },
  };
}
