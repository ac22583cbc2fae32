import { classify } from "../classification.js";
import type { Model } from "./model.js";
import { drawnPoint, looseReservation } from "./points.js";

/** The placebo: what a method gains under another model, over this one, it gained by listening. */
export const random: Model = {
  parameters: {},
  gives: ["reservation", "weights", "classification"],
  isQuick: true,
  isPlacebo: true,
  ask({ perceived: { space }, context: { pool }, oldest, random: stream }) {
    const draw = stream();
    const current = pool.size === 0 ? undefined : oldest + Math.floor(draw() * (pool.size - oldest));
    const solution = current === undefined ? undefined : { sent: pool.sent(current), vertex: pool.vertex(current) };
    // This ends: a point with one level near the ideal and another near the nadir suits any solution.
    for (;;) {
      const aspiration = drawnPoint(space, draw);
      if (solution && !classify(space, aspiration, solution)) continue;
      return { aspiration, reservation: looseReservation(space, aspiration), current, memo: {} };
    }
  },
  explain: ({ context }) =>
    context.pool.size === 0
      ? "It is the placebo, so it drew its aspiration at random between the ideal and the nadir."
      : "It is the placebo, so it picked its current solution at random, and drew aspirations until one let an objective improve and another worsen. Its preferences played no part.",
};
