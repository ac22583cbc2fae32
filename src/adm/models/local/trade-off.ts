import { type Action, NEAR_EXTREME } from "../../classification.js";
import { ROUNDING } from "../../space.js";
import { aboutStalls, gainsAt, highestFirst, inPercent, localModel, scaled } from "./local-model.js";

/** In the spirit of Stewart (2005): keep the current solution, but improve one objective and give up as much of another. */
export const tradeOff = localModel((outlook) => {
  const { perceived, current, stalls } = outlook;
  const { space } = perceived;
  const levels = scaled(space, current);
  const order = highestFirst(perceived, gainsAt(outlook, 0.1));
  const improvable = order.filter((axis) => levels[axis] > NEAR_EXTREME + ROUNDING);
  if (improvable.length === 0)
    return { aspiration: current, reason: () => "Its current solution was all but ideal, so it asked for that again." };

  const improved = improvable[stalls % 2] ?? improvable[0];
  const expendable = order.filter((axis) => axis !== improved && levels[axis] < 1 - NEAR_EXTREME - ROUNDING).reverse();
  const givenUp: number | undefined = expendable[Math.floor(stalls / 2) % 2] ?? expendable[0];
  const length = 0.2 * 0.6 ** stalls;
  const shiftOf = (axis: number): number => (axis === improved ? -length : axis === givenUp ? length : 0);
  const actionOf = (level: number, axis: number): Action => {
    if (axis === improved) return level - length < NEAR_EXTREME ? "improve" : "improve-until";
    if (axis === givenUp) return level + length > 1 - NEAR_EXTREME ? "free" : "worsen-until";
    return "keep";
  };
  return {
    aspiration: current.map((level, axis) => level + shiftOf(axis) * space.range[axis]),
    actions: givenUp === undefined ? undefined : levels.map(actionOf),
    reason(names) {
      const second = (candidates: number[], axis: number): string => (candidates[0] === axis ? "" : "second ");
      const gain = `Of the objectives that could improve, ${names[improved]} mattered ${second(improvable, improved)}most, so it asked for ${inPercent(length)} of that range better.`;
      const loss =
        givenUp === undefined
          ? "Every other objective was at its nadir or beyond, so it had nothing to give up."
          : `In return it gave up as much of ${names[givenUp]}, which mattered ${second(expendable, givenUp)}least of those that could worsen.`;
      return `${aboutStalls(stalls)}${gain} ${loss}`;
    },
  };
});
