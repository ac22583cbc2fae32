// Jain and Deb (2014), IEEE Transactions on Evolutionary Computation 18(4). It is CRE31 in Tanabe and Ishibuchi's (2020)
// suite. The variables are the thicknesses of seven parts. The constraints are not divided by their limits, as pymoo's are.
import type { Functions } from "./functions.js";

export const carSideImpact: Functions = {
  bounds: [
    [0.5, 1.5],
    [0.45, 1.35],
    [0.5, 1.5],
    [0.5, 1.5],
    [0.875, 2.625],
    [0.4, 1.2],
    [0.4, 1.2],
  ],
  constraintCount: 10,
  evaluate({ 0: x1, 1: x2, 2: x3, 3: x4, 4: x5, 5: x6, 6: x7 }) {
    const weight = 1.98 + 4.9 * x1 + 6.67 * x2 + 6.98 * x3 + 4.01 * x4 + 1.78 * x5 + 0.00001 * x6 + 2.73 * x7;
    const pubicForce = 4.72 - 0.5 * x4 - 0.19 * x2 * x3;
    const pillarVelocity = 10.58 - 0.674 * x1 * x2 - 0.67275 * x2;
    const doorVelocity = 16.45 - 0.489 * x3 * x7 - 0.843 * x5 * x6;
    return {
      objectives: [weight, pubicForce, (pillarVelocity + doorVelocity) / 2],
      constraints: [
        1.16 - 0.3717 * x2 * x4 - 0.0092928 * x3 - 1,
        0.261 - 0.06486 * x1 - x2 * (0.0159 * x1 + 0.019 * x7) + 0.0144 * x3 * x5 + 0.0154464 * x6 - 0.32,
        0.214 -
          0.0587118 * x1 +
          x2 * (0.03099 * x6 - 0.018 * x7 - 0.018 * x2) +
          0.030408 * x3 +
          x5 * (0.00817 - 0.00364 * x6) -
          0.32,
        0.74 - 0.61 * x2 + 0.227 * x2 * x2 - 0.031296 * x3 - 0.031872 * x7 - 0.32,
        28.98 - 4.2 * x1 * x2 + 3.818 * x3 + 1.27296 * x6 - 2.68065 * x7 - 32,
        35.31728 - 5.057 * x1 * x2 - 3.795 * x2 + 2.95 * x3 - 3.4431 * x7 - 32,
        46.36 - 4.4505 * x1 - 9.9 * x2 - 32,
        pubicForce - 4,
        pillarVelocity - 9.9,
        doorVelocity - 15.7,
      ],
    };
  },
};
