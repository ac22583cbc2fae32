import { lacking, type Method, referenceOf, solveFreely } from "./method.js";

/** One achievement scalarising function, with the decision maker's own weights. */
export const asf: Method = {
  needs: "weights",
  derive(preference, problem, scales) {
    const { weights } = preference;
    if (!weights) throw lacking("asf", "weights");
    return [solveFreely(problem, { reference: referenceOf(preference, scales), weights })];
  },
};
