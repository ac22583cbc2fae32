import type { Model } from "./model.js";
import { looseReservation } from "./points.js";

/** Plays a list of aspirations, so that every method hears the same ones. */
export const scripted: Model<{ aspirations: number[][] }> = {
  parameters: { aspirations: { type: "points", help: "the aspiration of each iteration, in your own signs" } },
  gives: ["reservation", "weights", "classification"],
  isQuick: true,
  ignoresValue: true,
  length: ({ aspirations }) => aspirations.length,
  ask({ parameters, iteration, perceived: { space } }) {
    const aspiration = space.flip(parameters.aspirations[iteration - 1]);
    return { aspiration, reservation: looseReservation(space, aspiration), memo: {} };
  },
  explain: ({ parameters, iteration }) =>
    `It follows a script, and this is aspiration ${iteration} of ${parameters.aspirations.length}. Nothing that the method sent had any bearing on it.`,
};
