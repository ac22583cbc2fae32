import { lacking, type Method, solveFreely } from "./method.js";

/** One achievement scalarising function, with the decision maker's own weights. */
export const asf: Method = {
  needs: "weights",
  derive({ aspiration, weights }, problem, { space }) {
    if (!weights) throw lacking("asf", "weights");
    return [solveFreely(problem, { reference: space.flip(aspiration), weights })];
  },
};
