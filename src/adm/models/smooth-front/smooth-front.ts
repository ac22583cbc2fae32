import type { Random } from "../../random.js";
import type { Valuation } from "../../values/valuation.js";
import type { ExplanationInput, Model } from "../model.js";
import { bestOptimisticPoint } from "./ascent.js";
import { type Evidence, gatherEvidence } from "./evidence.js";
import { GAIN, type Memory, recall, withAspiration, withCurrent } from "./memory.js";

/**
 * κ: by how many standard deviations the optimistic front beats the predicted one, as in an upper confidence bound.
 * These are for 3 objectives, after 0, 1, 2 and 3 iterations without a gain, and then they repeat.
 */
const KAPPAS = [0.5, 4, 0, 8];
/** One solution shows nothing of the shape, and timid steps from it can end on a poor piece of a broken front. */
const ONE_SOLUTION_KAPPA = 4;
/** The least gap between an aspiration and its reservation, whose inverse is a weight. */
const LEAST_GAP = 1e-6;

/** This project's own model. It expects the front to continue smoothly between the solutions that it has seen. */
export const smoothFront: Model<Record<never, never>, Memory> = {
  parameters: {},
  gives: ["reservation", "weights", "classification"],
  ask({ perceived, context: { pool }, memo, current, random }) {
    const { space } = perceived;
    const memory = withCurrent(memo, perceived, current === undefined ? undefined : pool.sent(current));
    const evidence = gatherEvidence(perceived, pool, memory.asked ?? []);
    const found = evidence && aspirationFor(perceived, evidence, kappaOf(memory, evidence, space.k), random());
    const { point, gap } = found ?? { point: middleOf(space.k), gap: 0.5 };
    return {
      aspiration: point.map((level, axis) => space.unscale(axis, level)),
      reservation: point.map((level, axis) => space.unscale(axis, level + gap)),
      memo: withAspiration(memory, point),
    };
  },
  explain,
};

function middleOf(k: number): number[] {
  return new Array(k).fill(0.5);
}

/** With more objectives there are more places to be wrong about, and each error of height costs on more of them. */
function kappaOf({ stalls = 0 }: Memory, { solutions }: Evidence, k: number): number {
  return solutions.length === 1 ? ONE_SOLUTION_KAPPA : KAPPAS[stalls % KAPPAS.length] * (3 / k);
}

/** The scaled aspiration, and how far along the diagonal a solution begins to dominate it. */
function aspirationFor(
  perceived: Valuation,
  evidence: Evidence,
  kappa: number,
  random: Random,
): { point: number[]; gap: number } | undefined {
  const found = bestOptimisticPoint(perceived, evidence, kappa, random);
  if (!found) return undefined;
  // Solutions that are all beyond the nadir are no reason to ask for less than it did before it had any.
  const isOutside = evidence.solutions.every((solution) => solution.some((level) => level >= 1));
  if (isOutside && perceived.scoreOfScaled(found) < perceived.scoreOfScaled(middleOf(found.length))) return undefined;
  // The search respected the bounds of only a few solutions, so the whole pool is checked here.
  const bounds = evidence.poolBounds.measureAt(found);
  const wanted = bounds.allows(0) ? 0 : bounds.clamp(0);
  const shift = Math.min(Math.max(wanted, -Math.min(...found)), 1 - Math.max(...found));
  return { point: found.map((level) => level + shift), gap: Math.max(LEAST_GAP, bounds.worst - shift) };
}

function explain({ context: { pool }, said, earlier, printValue }: ExplanationInput): string {
  const { perceived, current, aspiration } = said;
  const { space } = perceived;
  const memory = withCurrent(recall(earlier), perceived, current);
  const evidence = gatherEvidence(perceived, pool, memory.asked ?? []);
  const middle = "so it asked for the middle of the box.";
  if (!evidence || !current) {
    return pool.size === 0 ? `It had nothing to go by, ${middle}` : `None lay in or near the box, ${middle}`;
  }
  if (aspiration.every((level, axis) => level === space.unscale(axis, 0.5))) {
    return `The front that they suggested had nothing better to hope for inside the box, ${middle}`;
  }

  const { solutions, unmet } = evidence;
  const { stalls = 0 } = memory;
  const kappa = kappaOf(memory, evidence, space.k);
  const observed = solutions.length < pool.size ? `${solutions.length} of the best` : pool.size === 1 ? "it" : "them";
  const places = unmet === 1 ? "one place" : `${unmet} places`;
  const lately =
    stalls === 0
      ? "The last iteration had brought a clear gain"
      : `${stalls === 1 ? "The last iteration had not" : `None of the last ${stalls} iterations had`} brought a clear gain`;
  const cause = solutions.length === 1 ? "One solution says little about a front's shape" : lately;
  const hope =
    kappa === 0
      ? "it took that front at face value"
      : `it hoped for a front ${Number(kappa.toPrecision(2))} standard deviations better`;
  const [hoped, held] = [aspiration, current].map((point) => printValue(perceived.score(point)));
  return [
    `It expected a smooth front through ${observed}${unmet > 0 ? `, and a poor one at ${places} where it had asked in vain` : ""}.`,
    `${cause}, so ${hope}, and asked for the best point that it found there.`,
    `That point would be worth ${hoped}, against ${held} for its current solution.`,
    `Only a step that is worth more than ${100 * GAIN}% of every objective's range counts as a clear gain; smaller ones may still add up.`,
  ].join(" ");
}
