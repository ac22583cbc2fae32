import type { Curve } from "./curve.js";

/** A quarter of a great circle. Both coordinates are sines, so that its ends are exact. */
export const arc: Curve = {
  shape: "arc",
  pieces: [[0, 1]],
  at(t) {
    const level = Math.sin((Math.PI / 2) * (1 - t)) * Math.SQRT1_2;
    return [level, level, Math.sin((Math.PI / 2) * t)];
  },
};

export const parabola: Curve = { shape: "parabola", pieces: [[0, 1]], at: (t) => [t, 1 - t * t] };

/** It starts at the minimum of ZDT6's first objective, 1 − exp(−4x) sin⁶(6πx), which is where tan(6πx) = 9π. */
export const shortParabola: Curve = {
  ...parabola,
  shape: "short-parabola",
  pieces: [[1 - Math.exp((-4 * Math.atan(9 * Math.PI)) / (6 * Math.PI)) * Math.sin(Math.atan(9 * Math.PI)) ** 6, 1]],
};

/** In z_1. Each piece ends in a dip of z_2, and the next starts just after z_2 has fallen below that dip again. */
const WAVES = [
  [0, 0.08300153492691163],
  [0.18222872803, 0.25776236338783026],
  [0.409313674809, 0.4538821040888302],
  [0.61839679444, 0.6525117038046625],
  [0.823331798327, 0.851832865436414],
];

/** The parameter is √z_1, in which the first piece is not infinitely steep. */
export const waves: Curve = {
  shape: "waves",
  pieces: WAVES.map(([from, to]) => [Math.sqrt(from), Math.sqrt(to)]),
  at: (t) => [t * t, 1 - t - t * t * Math.sin(10 * Math.PI * t * t)],
};
