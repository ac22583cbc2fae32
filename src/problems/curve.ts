import { minimiseOnLine } from "./minimise.js";
import { isFeasible, numberedSpace, type Problem, Scales } from "./problem.js";
import { evenInCube } from "./sampling.js";

/** A front of one dimension. Along it each objective only rises or only falls. */
export interface Curve {
  shape: string;
  /** The intervals of its parameter, in order and within [0, 1]. */
  pieces: [number, number][];
  at(t: number): number[];
}

/** A subproblem has one dip on a piece, but for its augmentation. A value function can have many peaks. */
const CELLS = { subproblem: 4, optimum: 256, length: 256 };

/** It is solved on its front, so its solutions have no variables. */
export function curveProblem(name: string, description: string, { shape, pieces, at }: Curve): Problem {
  const ends = [at(pieces[0][0]), at(pieces[pieces.length - 1][1])];
  const [ideal, nadir] = [Math.min, Math.max].map((pick) => ends[0].map((level, axis) => pick(level, ends[1][axis])));
  const definition = { name, description, ...numberedSpace(ideal, nadir) };
  const scales = new Scales(definition);
  const minimise = (cost: (point: number[]) => number, cells: number): number[] => {
    const minima = pieces.map(([from, to]) => minimiseOnLine((t) => cost(at(t)), from, to, cells));
    return at(minima.reduce((best, minimum) => (minimum.cost < best.cost ? minimum : best)).at);
  };
  return {
    definition,
    shape,
    solve(subproblem) {
      const cost = scales.costOf(subproblem);
      const point = minimise(cost, CELLS.subproblem);
      return isFeasible(cost(point)) ? { point } : undefined;
    },
    optimum: (score) => minimise((point) => -score(point), CELLS.optimum),
    sample(count, seed) {
      let total = 0;
      const chords = pieces.flatMap(([first, last]) =>
        Array.from({ length: CELLS.length }, (_, cell) => {
          const [from, to] = [cell, cell + 1].map((step) => first + ((last - first) * step) / CELLS.length);
          const end = at(to);
          const length = Math.hypot(...at(from).map((level, axis) => (end[axis] - level) / scales.space.range[axis]));
          total += length;
          return { from, to, length, reach: total };
        }),
      );
      return evenInCube(count, 1, seed).map(([share]) => {
        const { from, to, length, reach } = chords.find((chord) => chord.reach >= share * total) ?? chords[0];
        return at(to - ((to - from) * (reach - share * total)) / length);
      });
    },
  };
}
