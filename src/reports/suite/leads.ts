import type { RankedPair, Ranking } from "../../api/suite-summary.js";
import { hasTooFewPairs, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { pPhrase } from "../../text/numbers.js";
import { counted, listed } from "../../text/words.js";
import { byHowMuch } from "../estimates.js";

/** Which methods of a ranking are shown to be ahead of which, and by how much. */
export function onLeads(ranking: Ranking, indicator: string): string {
  const { methods, pairs } = ranking;
  if (pairs.every(({ ahead }) => ahead === undefined)) return onNoLead(ranking);
  const inWords = (some: RankedPair[], most: number): string => {
    const leads = some.map((pair) => {
      const { methods: both, ahead = "", adjustedPValue } = pair;
      return `${ahead} ahead of ${both.find((name) => name !== ahead)} (adjusted ${pPhrase(adjustedPValue)}) ${byHowMuch(indicator, pair, ahead)}`;
    });
    return listed(leads, "and", most);
  };
  const positionOf = (name: string): number => methods.findIndex((method) => method.name === name);
  const isStep = ({ methods: [first, second] }: RankedPair): boolean => positionOf(second) === positionOf(first) + 1;
  const forward = pairs.filter(({ methods: [first], ahead }) => ahead === first);
  const backward = pairs.filter(({ methods: [, second], ahead }) => ahead === second);
  const [steps, leaps] = [forward.filter(isStep), forward.filter((pair) => !isStep(pair))];
  const against = backward.length > 0 ? ` Against the mean ranks, they show ${inWords(backward, 4)}.` : "";
  if (steps.length === methods.length - 1)
    return `${steps.length > 1 ? "Each method is significantly better than the next. " : ""}The tests show ${inWords(steps, 6)}.${against}`;
  const ofSteps = steps.length === 0 ? "no method ahead of the next" : `only ${inWords(steps, 6)}`;
  const further = leaps.length > 0 ? ` Further apart, they show ${inWords(leaps, 4)}.` : "";
  return `Among neighbours in that order, the tests show ${ofSteps}.${further}${against}`;
}

function onNoLead({ methods, pairs, problemCount }: Ranking): string {
  if (pairs.every((pair) => hasTooFewPairs({ ...pair, pairs: problemCount }))) {
    const needed = `that takes at least ${pairsNeeded(pairs.length)}`;
    return problemCount === 1
      ? `The instances are too few for a test to show a lead: ${needed}.`
      : `${counted(problemCount, "problem")} are too few for a test across problems to show a lead: ${needed}.`;
  }
  if (pairs.some(({ withheld }) => withheld)) return "No lead is named, for the reason that the cautions give.";
  const none = "which does not show them to be equal";
  if (methods.length > 2) return `No method is shown to be ahead of another, ${none}.`;
  const [{ adjustedPValue }] = pairs;
  const but = adjustedPValue < SIGNIFICANCE ? ", but the mean disagrees" : "";
  return `Neither is shown to be ahead (${pPhrase(adjustedPValue)}${but}), ${none}.`;
}
