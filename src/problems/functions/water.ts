// Ray, Tai and Seow (2001), Engineering Optimization 33(4), as DESDEO has it. The RE suite's CRE51 multiplies by x1 x2 in
// the sixth constraint, and pymoo has 54.58 in the seventh. The first implies both, so all three have one feasible set.
import type { Functions } from "./functions.js";

export const water: Functions = {
  bounds: [
    [0.01, 0.45],
    [0.01, 0.1],
    [0.01, 0.1],
  ],
  constraintCount: 7,
  evaluate([x1, x2, x3]) {
    const inverse = 1 / (x1 * x2);
    return {
      objectives: [
        106780.37 * (x2 + x3) + 61704.67,
        3000 * x1,
        (305700 * 2289 * x2) / (0.06 * 2289) ** 0.65,
        250 * 2289 * Math.exp(-39.75 * x2 + 9.9 * x3 + 2.74),
        25 * (1.39 * inverse + 4940 * x3 - 80),
      ],
      constraints: [
        0.00139 * inverse + 4.94 * x3 - 0.08 - 1,
        0.000306 * inverse + 1.082 * x3 - 0.0986 - 1,
        12.307 * inverse + 49408.24 * x3 + 4051.02 - 50000,
        2.098 * inverse + 8046.33 * x3 - 696.71 - 16000,
        2.138 * inverse + 7883.39 * x3 - 705.04 - 10000,
        0.417 * inverse + 1721.26 * x3 - 136.54 - 2000,
        0.164 * inverse + 631.13 * x3 - 54.48 - 550,
      ],
    };
  },
};
