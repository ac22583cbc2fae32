import { METHODS } from "../../dist/baselines/methods/catalogue.js";
import { deafTrained, TRAINING } from "./deaf-trained.mjs";

const BASELINES = {
  rpm: "The reference point method: the aspiration's projection, and four shifted copies.",
  nimbus: "Synchronous NIMBUS: one solution at first, and then four subproblems.",
  asf: "One projection of the aspiration, with the preference's weights.",
  guess: "GUESS: one solution, on the ray from the nadir through the aspiration.",
  stom: "STOM: one solution, on the ray from the utopian point through the aspiration.",
  tchebycheff: "The Tchebycheff method: one choice among five points.",
  deaf: "A control that never listens: five random points of the front.",
};

/** The methods behind a benchmark's reference entries. */
export function referenceMethods(benchmark) {
  return [
    ...Object.entries(BASELINES).map(([name, about]) => ({ name, about, method: METHODS.get(name), settings: {} })),
    {
      name: "deaf-trained",
      about:
        "A control that never listens: 50 fixed points for each problem, chosen to score best for 240 other people.",
      method: deafTrained(benchmark),
      settings: TRAINING,
    },
  ];
}
