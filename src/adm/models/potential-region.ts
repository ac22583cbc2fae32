import { pointBetween } from "../box.js";
import { FRACTION } from "../parameters.js";
import { bestBoxes } from "../search/search.js";
import type { Model } from "./model.js";

export const MIDPOINT = 0.5;

/** Podkopaev, Miettinen and Ojalehto (2021): ask about the most promising box that no solution has ruled out. */
export const potentialRegion: Model<{ optimism: number }, { hints: number[][] }> = {
  parameters: {
    optimism: { type: "real", help: "how near a box's best corner its point is", default: MIDPOINT, bounds: FRACTION },
  },
  gives: ["reservation", "weights", "classification"],
  isQuick: true,
  asksAboutBoxes: true,
  ask({ perceived, context, parameters: { optimism }, memo, budget }) {
    const { boxes, truncated, hints } = bestBoxes(perceived, context, optimism, 1, budget, memo.hints);
    if (boxes.length > 0) {
      const { lo, hi, point } = boxes[0];
      return { aspiration: point, reservation: hi, memo: { box: { lo, hi }, hints }, truncated };
    }
    if (!truncated) return undefined;
    // No box was found, but the region is not known to be empty: all that can be asked about is the whole space.
    const { ideal, nadir } = perceived.space;
    const aspiration = Array.from(ideal, (level, axis) => pointBetween(level, nadir[axis], optimism));
    return { aspiration, reservation: [...nadir], memo: {}, truncated };
  },
  explain({ parameters: { optimism }, boxScores, printValue, truncated, context, said }) {
    if (boxScores.length === 0 && !truncated) {
      const hasOneInside = context.pool.beats(said.perceived.space.nadir);
      return `No box was left to ask about, so it ${hasOneInside ? "repeated its last aspiration" : "asked about the whole space again"}.`;
    }
    const boxValues = boxScores.map(printValue);
    const point = optimism === MIDPOINT ? "midpoint" : `point (with optimism ${optimism})`;
    if (boxValues.length === 1) return `The region was a single box, so it asked for that box's ${point}.`;
    const values =
      truncated || boxValues.length === 0 ? "" : `: ${boxValues[0]}, against ${boxValues[1]} for the next best`;
    return `It guessed each box's worth from its ${point}, and asked for the one of highest value${values}.`;
  },
};
