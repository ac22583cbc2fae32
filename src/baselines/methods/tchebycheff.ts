import { randomFor } from "../../adm/random.js";
import { shares } from "../../adm/values/formula.js";
import type { SolvedPoint } from "../../problems/problem.js";
import { evenInCube, onSimplex } from "../../problems/sampling.js";
import { firstDistinct, type Method, solveFreely } from "./method.js";

const POINTS_A_QUERY = 5;
/** The share of the spread that each iteration keeps. */
const SHRINKAGE = 0.8;
/** On a table, or across a gap in the front, many directions lead to one solution. */
const DRAWS = 16;
const LEAST_SHARE = 1e-6;

/**
 * The Tchebycheff method (Steuer and Choo 1983). It projects the utopian point along directions that are drawn ever
 * nearer to the favourite's, and lets the decision maker choose. It pays no heed to the aspiration. The favourite is
 * its whole memory, so a run resumes from its last iteration.
 */
export const tchebycheff: Method = {
  compares: true,
  derive({ iteration }, problem, scales, { most, seed, favourite } = { most: Infinity, seed: 1 }) {
    const { space, utopian, weights } = scales;
    const along = (direction: number[]): SolvedPoint =>
      solveFreely(problem, {
        reference: utopian,
        weights: direction.map((share, axis) => weights[axis] / Math.max(share, LEAST_SHARE)),
      });
    const centre = shares(
      weights.map((weight, axis) => (favourite ? weight * (favourite.point[axis] - utopian[axis]) : 1)),
    );
    if (most === 1) return [favourite ?? along(centre)];

    const spread = SHRINKAGE ** (iteration - 1);
    function* candidates(): Generator<SolvedPoint> {
      // First, so that it wins a tie.
      if (favourite) yield favourite;
      const ownSeed = Math.floor(2 ** 31 * randomFor(seed, "seeds", -iteration)());
      for (const cube of evenInCube(DRAWS, space.k - 1, ownSeed)) {
        // The shrunken simplex is centred on the favourite, and cut off where it juts out. So the edges can be reached.
        yield along(onSimplex(cube).map((share, axis) => centre[axis] + spread * (share - 1 / space.k)));
      }
    }
    return firstDistinct(candidates(), Math.min(most, POINTS_A_QUERY), scales);
  },
};
