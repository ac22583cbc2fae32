import { METHODS } from "../../dist/baselines/methods/catalogue.js";
import { deafTrained, TRAINING } from "./deaf-trained.mjs";

const BASELINES = {
  rpm: {
    title: "Reference point method",
    about:
      "It shows the point of the front that is closest to the aspiration, and those closest to copies of the aspiration that are each shifted along one objective: at most four, with the objectives taking turns.",
    citation:
      "A. P. Wierzbicki (1982). A mathematical basis for satisficing decision making. Mathematical Modelling 3(5), 391-405.",
  },
  nimbus: {
    title: "Synchronous NIMBUS",
    about:
      "It reads the aspiration as a classification of the objectives at the current solution, and shows the solutions of four subproblems: NIMBUS's standard one, STOM, the achievement function and GUESS. It opens with one solution.",
    citation:
      "K. Miettinen and M. M. Mäkelä (2006). Synchronous approach in interactive multiobjective optimization. European Journal of Operational Research 170(3), 909-922.",
  },
  asf: {
    title: "Achievement scalarizing function",
    about:
      "It shows one solution: the point of the front whose largest shortfall from the aspiration is least, by the preference's weights.",
    citation:
      "A. P. Wierzbicki (1980). The use of reference objectives in multiobjective optimization. Multiple Criteria Decision Making Theory and Application, Springer, 468-486.",
  },
  guess: {
    title: "The GUESS method",
    about: "It shows one solution, on the ray from the nadir through the aspiration.",
    citation:
      "J. T. Buchanan (1997). A naïve approach for solving MCDM problems: the GUESS method. Journal of the Operational Research Society 48, 202-206.",
  },
  stom: {
    title: "Satisficing trade-off method",
    about: "It shows one solution, on the ray from the utopian point through the aspiration.",
    citation:
      "H. Nakayama and Y. Sawaragi (1984). Satisficing trade-off method for multiobjective programming. Interactive Decision Analysis, Springer, 113-122.",
  },
  tchebycheff: {
    title: "Interactive weighted Tchebycheff procedure",
    about:
      "It asks for one choice among five points, and shows all five: the last favourite, and four in directions round it, whose spread shrinks by 0.8 in each iteration.",
    citation:
      "R. E. Steuer and E.-U. Choo (1983). An interactive weighted Tchebycheff procedure for multiple objective programming. Mathematical Programming 26(3), 326-344.",
  },
  deaf: {
    title: "Random points of the front",
    about: "A control that never listens: five random points of the front.",
  },
};

/** The methods behind a benchmark's reference entries. */
export function referenceMethods(benchmark) {
  return [
    ...Object.entries(BASELINES).map(([name, described]) => ({
      name,
      ...described,
      method: METHODS.get(name),
      settings: {},
    })),
    {
      name: "deaf-trained",
      title: "Fixed points that suit the average person",
      about:
        "A control that never listens: 50 fixed points for each problem, chosen to score best for 240 other people.",
      method: deafTrained(benchmark),
      settings: TRAINING,
    },
  ];
}
