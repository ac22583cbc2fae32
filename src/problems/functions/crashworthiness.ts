// Liao, Li, Yang, Zhang and Li (2008), Structural and Multidisciplinary Optimization 35(6). It is RE34 in Tanabe and
// Ishibuchi's (2020) suite. The variables are the thicknesses of five members, in mm.
import { sameBounds, unconstrained } from "./functions.js";

// A search calls this thousands of times, and `[x1, …]` would allocate an iterator and five numbers each time.
export const crashworthiness = unconstrained(sameBounds(5, 1, 3), ({ 0: x1, 1: x2, 2: x3, 3: x4, 4: x5 }) => [
  1640.2823 + 2.3573285 * x1 + 2.3220035 * x2 + 4.5688768 * x3 + 7.7213633 * x4 + 4.4559504 * x5,
  6.5856 +
    x1 * (1.15 - 0.1106 * x1 - 0.3695 * x4 + 0.0861 * x5) +
    x2 * (-1.0427 + 0.3628 * x4) +
    x3 * (0.9738 - 0.3437 * x3) +
    x4 * (0.8364 + 0.1764 * x4),
  -0.0551 +
    x1 * (0.0181 - 0.0073 * x2) +
    x2 * (0.1024 - 0.0241 * x2 + 0.024 * x3 - 0.0118 * x4) +
    x3 * (0.0421 - 0.0204 * x4 - 0.008 * x5) +
    0.0109 * x4 * x4,
]);
