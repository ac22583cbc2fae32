// The plain algorithm, which keeps every box: the oracle for the tests and the baseline for the benchmarks.
// It shares no code with src/. All objectives are minimised.

export function plainValue({ kind = "cobb-douglas", weights: w, ...p }, ideal, nadir, z) {
  const g = z.map((level, i) => (nadir[i] - level) / (nadir[i] - ideal[i]));
  const lifted = (x) => (x >= 0 ? x + 0.01 : 0.01 / (1 - 100 * x));
  const h = g.map(lifted);
  const mean = (xs) => xs.reduce((sum, x, i) => sum + w[i] * x, 0) / w.reduce((a, b) => a + b);
  if (kind === "cobb-douglas") return h.reduce((product, x, i) => product * x ** w[i], 1);
  if (kind === "linear") return mean(h);
  if (kind === "ces") return mean(h.map((x) => x ** p.exponent)) ** (1 / p.exponent);
  if (kind === "chebyshev") return Math.min(...h.map((x, i) => x / w[i])) + 1e-6 * h.reduce((a, b) => a + b);
  if (kind === "distance") {
    const norm = (xs) => xs.reduce((sum, x) => sum + Math.max(0, x) ** p.exponent, 0) ** (1 / p.exponent);
    const length = (xs) => (p.exponent ? norm(xs) - norm(xs.map((x) => -x)) : Math.max(...xs));
    return lifted(1 - length(g.map((x, i) => w[i] * (1 - x))) / length(w));
  }
  const { threshold: t, level: l, alpha: a, beta: b } = p;
  const loss = (x) => (l * (Math.exp(a * x) - 1)) / (Math.exp(a * t) - 1);
  const gain = (x) => l + ((1 - l) * (1 - Math.exp(-b * (x - t)))) / (1 - Math.exp(-b * (1 - t)));
  return mean(g.map((x) => (x <= t ? loss(x) : gain(x))));
}

const noWorse = (a, b) => a.every((x, i) => x <= b[i]);
function isBelow(a, b) {
  for (let i = 0; i < a.length; i++) if (a[i] >= b[i]) return false;
  return true;
}
const cuts = (y, box) => isBelow(y, box.hi) || isBelow(box.lo, y);
const inside = (box, outer) => noWorse(outer.lo, box.lo) && noWorse(box.hi, outer.hi);

function split(box, y) {
  const parts = [];
  for (let orthant = 1; orthant < 2 ** y.length - 1; orthant++) {
    const isAbove = (i) => (orthant >> i) & 1;
    if (y.some((level, i) => (isAbove(i) ? level >= box.hi[i] : level <= box.lo[i]))) continue;
    const lo = box.lo.map((end, i) => (isAbove(i) ? Math.max(end, y[i]) : end));
    const hi = box.hi.map((end, i) => (isAbove(i) ? end : Math.min(end, y[i])));
    parts.push({ lo, hi, point: undefined, value: undefined });
  }
  return parts;
}

export class PlainDecisionMaker {
  /** `value` takes a point, and replaces the value function where a test needs another. */
  constructor({ ideal, nadir, valueFunction, decisionMaker, tolerance }, value) {
    Object.assign(this, { ideal, nadir, tolerance, optimism: decisionMaker.optimism });
    this.value = value ?? ((z) => plainValue(valueFunction, ideal, nadir, z));
    this.pool = [];
    this.explored = [];
    this.leaves = [{ lo: ideal, hi: nadir }];
  }

  boxes() {
    const boxes = this.leaves.filter((box) => !this.explored.some((outer) => inside(box, outer)));
    for (const box of boxes) {
      box.point ??= box.lo.map((lo, i) => this.optimism * lo + (1 - this.optimism) * box.hi[i]);
      box.value ??= this.value(box.point);
    }
    return boxes;
  }

  best(boxes = this.boxes()) {
    const highest = boxes.reduce((most, { value }) => Math.max(most, value), -Infinity);
    const ties = boxes.filter(({ value }) => value >= highest - 1e-13 * Math.abs(highest));
    return ties.sort((a, b) => a.point.map((x, i) => x - b.point[i]).find((gap) => gap !== 0))[0];
  }

  send(rows, asked) {
    for (const sent of rows) {
      const vertex = sent.map((x, i) => {
        const levels = [this.ideal[i], this.nadir[i], ...this.pool.map((member) => member.vertex[i])];
        const [nearest] = levels.sort((a, b) => Math.abs(a - x) - Math.abs(b - x) || a - b);
        return Math.abs(nearest - x) <= this.tolerance * (this.nadir[i] - this.ideal[i]) ? nearest : x;
      });
      if (this.pool.some((member) => noWorse(member.vertex, vertex))) continue;
      const standing = this.pool.filter((member) => !noWorse(vertex, member.vertex));
      const startAgain = standing.length < this.pool.length;
      this.pool = [...standing, { sent, vertex }];
      if (startAgain) this.leaves = [{ lo: this.ideal, hi: this.nadir }];
      for (const member of startAgain ? this.pool : this.pool.slice(-1)) {
        const leaves = [];
        for (const box of this.leaves) {
          if (cuts(member.vertex, box)) leaves.push(...split(box, member.vertex));
          else leaves.push(box);
        }
        this.leaves = leaves;
      }
    }
    if (!this.pool.some(({ vertex }) => cuts(vertex, asked))) this.explored.push(asked);
  }

  /** The boxes' volume less what explored boxes cover of them, by inclusion and exclusion. */
  volume() {
    const uncovered = (box, others) => {
      if (box.lo.some((lo, i) => lo >= box.hi[i])) return 0;
      if (others.length === 0) return box.lo.reduce((volume, lo, i) => volume * (box.hi[i] - lo), 1);
      const [{ lo, hi }, ...rest] = others;
      const overlap = { lo: box.lo.map((x, i) => Math.max(x, lo[i])), hi: box.hi.map((x, i) => Math.min(x, hi[i])) };
      return uncovered(box, rest) - uncovered(overlap, rest);
    };
    return this.boxes().reduce((sum, box) => sum + uncovered(box, this.explored), 0);
  }
}
