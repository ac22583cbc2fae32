// The standard fronts, from their definitions. It shares no code with src/.
import { times } from "./numbers.js";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const relief = (z) => z * (1 + Math.sin(3 * Math.PI * z));
const wave = (z) => 1 - Math.sqrt(z) - z * Math.sin(10 * Math.PI * z);

/** Shares of 1. Often a few take nearly all, and some have none, since optima tend to lie on edges. */
function shares(k, random) {
  const [power, kept] = [[0.3, 1, 4][Math.floor(3 * random())], random()];
  const first = Math.floor(k * random());
  const draws = times(k, (i) => (i === first || random() < 2 * kept ? (-Math.log(random())) ** power : 0));
  const total = sum(draws);
  return draws.map((draw) => draw / total);
}

const byShares = (level, share) => ({
  draw: (k, random) => shares(k, random).map((own, i) => level(own, i, k)),
  residual: (z) => sum(z.map((own, i) => share(own, i, z.length))) - 1,
});

const curve = (from, to, rest) => ({
  draw: (_, random) => [from + (to - from) * random()].flatMap((z) => [z, ...rest(z)]),
  residual: ([z, ...others]) => Math.max(from - z, z - to, ...rest(z).map((own, i) => Math.abs(own - others[i]))),
});

/** `draw` gives a feasible point, which on zdt3 may be dominated. `residual` is 0 on the front. */
export const FRONTS = {
  dtlz1: byShares(
    (s) => s / 2,
    (z) => 2 * z,
  ),
  "inverted-dtlz1": byShares(
    (s) => (1 - s) / 2,
    (z) => 1 - 2 * z,
  ),
  dtlz2: byShares(Math.sqrt, (z) => z * z),
  "inverted-dtlz2": byShares(
    (s) => 1 - Math.sqrt(s),
    (z) => (1 - z) ** 2,
  ),
  "convex-dtlz2": byShares(
    (s, i, k) => (i < k - 1 ? s * s : s),
    (z, i, k) => (i < k - 1 ? Math.sqrt(z) : z),
  ),
  wfg4: byShares(
    (s, i) => 2 * (i + 1) * Math.sqrt(s),
    (z, i) => (z / (2 * (i + 1))) ** 2,
  ),
  dtlz7: {
    draw(k, random) {
      const [high, zero] = [random(), random()];
      const low = () => (random() < zero ? 0 : 0.2514 * random());
      const others = times(k - 1, () => (random() < high ? 0.8594 - 0.2277 * random() ** 2 : low()));
      return [...others, 2 * k - sum(others.map(relief))];
    },
    residual(z) {
      const others = z.slice(0, -1);
      const isInGap = others.some((own) => own > 0.251411837 && own < 0.63162653);
      return isInGap ? 1 : 2 * z.length - sum(others.map(relief)) - z.at(-1);
    },
  },
  dtlz5: {
    draw: (_, random) =>
      [(Math.PI / 2) * random()].flatMap((t) => [...times(2, () => Math.cos(t) / Math.SQRT2), Math.sin(t)]),
    residual: (z) => Math.abs(Math.hypot(...z) - 1) + Math.abs(z[0] - z[1]),
  },
  zdt1: curve(0, 1, (z) => [1 - Math.sqrt(z)]),
  zdt2: curve(0, 1, (z) => [1 - z * z]),
  zdt3: curve(0, 0.851832866, (z) => [wave(z)]),
  zdt6: curve(0.2807753188, 1, (z) => [1 - z * z]),
};

export const dominates = (a, b) => a.every((level, i) => level <= b[i]) && a.some((level, i) => level < b[i]);
