import { average } from "../../../lists.js";
import { aboutStalls, gainsAt, highestFirst, inPercent, localModel } from "./local-model.js";

/** What it asks of every objective beyond the step, as a share of the range. */
const HOPE = 0.02;

/** In the spirit of Stewart (1999): step from the current solution in the direction in which the value rises fastest. */
export const gradientStep = localModel((outlook) => {
  const { perceived, current, stalls } = outlook;
  const gains = gainsAt(outlook, 0.05);
  const mean = average(gains);
  const largest = Math.max(...gains.map((gain) => Math.abs(gain - mean)));
  const isFlat = largest <= perceived.tie;
  const length = 0.25 * 0.5 ** (stalls % 4);
  return {
    aspiration: current.map((level, axis) => {
      const step = isFlat ? 0 : (length * (gains[axis] - mean)) / largest;
      return level - (step + HOPE) * perceived.space.range[axis];
    }),
    reason(names) {
      const hope = `${inPercent(HOPE)} of the range better on every objective`;
      if (isFlat) return `At its current solution all objectives mattered equally, so it only asked for ${hope}.`;
      const order = highestFirst(perceived, gains);
      const [most, least] = [names[order[0]], names[order[order.length - 1]]];
      return `At its current solution a small change mattered most on ${most}, and least on ${least}. ${aboutStalls(stalls)}It took a step of up to ${inPercent(length)} of a range: better on the objectives that mattered more than the average, and worse on the others. Then it asked for ${hope}.`;
    },
  };
});
