import { ROUNDING } from "../../space.js";
import { highestFirst, inPercent, localModel, scaled } from "./local-model.js";

/** A level that the current solution misses by no more than this share of the range counts as met. */
const SLACK = 0.01;
/** How much more it asks of a level that was met. */
const RAISE = 0.05;

/** In the spirit of Ojalehto, Podkopaev and Miettinen (2016): adapt the last aspiration to what the method reached. */
export const satisficing = localModel(({ perceived, current, asked }) => {
  const { space } = perceived;
  const [levels, wanted] = [scaled(space, current), scaled(space, asked)];
  const indifference = wanted.map((level, axis) => -perceived.scoreOfScaled(levels.with(axis, level)));
  const isMissed = (axis: number): boolean => levels[axis] - wanted[axis] > SLACK + ROUNDING;
  const missed = highestFirst(perceived, indifference).filter(isMissed);
  const conceded = missed.slice(0, Math.ceil(missed.length / 2));
  return {
    aspiration: asked.map((level, axis) => {
      if (!isMissed(axis)) return Math.min(level, current[axis]) - RAISE * space.range[axis];
      return conceded.includes(axis) ? level / 2 + current[axis] / 2 : level;
    }),
    reason(names) {
      const sentence = (isMeant: (axis: number) => boolean, words: (list: string) => string): string[] => {
        const meant = names.filter((_, axis) => isMeant(axis));
        return meant.length > 0 ? [words(new Intl.ListFormat("en-GB").format(meant))] : [];
      };
      return [
        "It compared its current solution with its last aspiration.",
        ...sentence(
          (axis) => conceded.includes(axis),
          (list) =>
            `Of the levels that were missed, it cared least about ${list}, and there it conceded half of the gap.`,
        ),
        ...sentence(
          (axis) => isMissed(axis) && !conceded.includes(axis),
          (list) => `It insisted on ${list}.`,
        ),
        ...sentence(
          (axis) => !isMissed(axis),
          (list) => `It had what it wanted on ${list}, so there it asked for ${inPercent(RAISE)} of the range more.`,
        ),
      ].join(" ");
    },
  };
});
