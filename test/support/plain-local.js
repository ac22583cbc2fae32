// The three local models, written straight from docs/reference/models.md. It shares no code with src/.
// Points are in the unit box, and `score` is the perceived score of this iteration.

const EQUAL = 1e-11;
const withLevel = (point, axis, level) => point.map((x, i) => (i === axis ? level : x));
const clip = (point) => point.map((x) => Math.min(1, Math.max(0, x)));

/** Takes out the candidate with the highest number, again and again. Among equals it takes the first. */
function byHighest(candidates, numberOf) {
  if (candidates.length === 0) return [];
  const top = Math.max(...candidates.map(numberOf));
  const first = candidates.find((axis) => numberOf(axis) > top - EQUAL);
  const rest = candidates.filter((axis) => axis !== first);
  return [first, ...byHighest(rest, numberOf)];
}

const gains = (score, z, h) => z.map((x, i) => score(withLevel(z, i, x - h)) - score(withLevel(z, i, x + h)));

const RULES = {
  "gradient-step"(score, z, stalls) {
    const g = gains(score, z, 0.05);
    const centred = g.map((x) => x - g.reduce((a, b) => a + b) / g.length);
    const size = Math.max(...centred.map(Math.abs));
    return z.map(
      (x, i) => x - (size < EQUAL ? 0 : centred[i] / size) * [0.25, 0.125, 0.0625, 0.03125][stalls % 4] - 0.02,
    );
  },
  "trade-off"(score, z, stalls) {
    const g = gains(score, z, 0.1);
    const take = (list, second) => list[second && list.length > 1 ? 1 : 0];
    const canImprove = [...z.keys()].filter((i) => z[i] > 0.01);
    const up = take(
      byHighest(canImprove, (i) => g[i]),
      stalls % 2,
    );
    if (up === undefined) return z;
    const canWorsen = [...z.keys()].filter((i) => i !== up && z[i] < 0.99).reverse();
    const down = take(
      byHighest(canWorsen, (i) => -g[i]),
      stalls & 2,
    );
    return z.map((x, i) => x + 0.2 * 0.6 ** stalls * ((i === down) - (i === up)));
  },
  satisficing(score, z, _, last) {
    const missed = [...z.keys()].filter((i) => z[i] - last[i] > 0.01);
    const cheapest = byHighest(missed, (i) => score(z) - score(withLevel(z, i, last[i])));
    const conceded = cheapest.slice(0, Math.ceil(missed.length / 2));
    return last.map((x, i) => {
      if (conceded.includes(i)) return (x + z[i]) / 2;
      return missed.includes(i) ? x : Math.min(x, z[i]) - 0.05;
    });
  },
};

function opening(score, k) {
  const ideal = new Array(k).fill(0);
  const order = byHighest([...ideal.keys()], (i) => score(ideal) - score(withLevel(ideal, i, 0.9)));
  return ideal.map((_, i) => Math.round((0.15 + (0.4 * order.indexOf(i)) / (k - 1)) / 0.05) * 0.05);
}

/** A person, as a function from this iteration's score and current solution to the aspiration. */
export function plainLocalModel(kind, k) {
  let [last, previous, stalls] = [undefined, undefined, 0];
  return (score, current) => {
    if (previous) stalls = score(current) > score(previous) + EQUAL ? 0 : stalls + 1;
    last = current ? clip(RULES[kind](score, current, stalls, last)) : opening(score, k);
    previous = current;
    return last;
  };
}
