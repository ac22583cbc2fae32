import type { Random } from "../../random.js";
import type { Valuation } from "../../values/valuation.js";
import { heightOf } from "./belief.js";
import type { Evidence } from "./evidence.js";

/** The starts are this many of the best solutions, the middle of the box, and the best few of some random points. */
const STARTS = { solutions: 2, drawn: 12, kept: 5 };
/** In each heat, the climbers that are highest take some more steps. */
const HEATS = [
  { climbers: 8, steps: 4 },
  { climbers: 3, steps: 8 },
  { climbers: 1, steps: 16 },
];
const STEP = { first: 0.15, longest: 0.3, shortest: 1e-4, growth: 1.4, shrinking: 0.4 };
/** A climber may stray this far beyond the nadir on its way. */
const OVERSHOOT = 0.01;

interface Climber {
  /** In the box and near the hoped-for front. A coordinate at exactly 0 or 1 is pinned there. */
  at: number[];
  /** Of the hoped-for point at its place. */
  score: number;
  step: number;
  /** Of the hoped-for front there. Its parts sum to about 1. */
  normal?: number[];
}

const intoBox = (level: number): number => Math.min(1, Math.max(0, level));
const isFree = (level: number): boolean => level > 0 && level < 1;

/**
 * The scaled point of highest value on the front that it hopes for, `daring` standard deviations better than the one
 * that it believes in; undefined if it finds none that is inside both the box and the potential region. The most
 * preferred point often has many objectives at their ideal, which random steps never hit, so this follows gradients.
 */
export function bestHope(
  perceived: Valuation,
  evidence: Evidence,
  daring: number,
  random: Random,
): number[] | undefined {
  const search = new Search(perceived, evidence, daring);
  const known = evidence.solutions.map((point) => Array.from(point, intoBox));
  const begin = (at: number[]): Climber => search.settle(at, STEP.first);
  const highest = (climbers: Climber[], count: number): Climber[] =>
    climbers.sort((a, b) => (Math.abs(a.score - b.score) > perceived.tie ? b.score - a.score : 0)).slice(0, count);

  const drawn = Array.from({ length: STARTS.drawn }, (_, index) => {
    const near = known[Math.floor(random() * known.length)];
    // Half are anywhere, often on a side of the box. The others are solutions with two objectives exchanged.
    if (index % 2 === 0) return near.map(() => intoBox(1.4 * random() - 0.3));
    const [a, b] = [Math.floor(random() * near.length), Math.floor(random() * near.length)];
    return near.with(a, near[b]).with(b, near[a]);
  });
  let climbers = [
    ...[...known.slice(0, STARTS.solutions), known[0].map(() => 0.5)].map(begin),
    ...highest(drawn.map(begin), STARTS.kept),
  ];
  for (const heat of HEATS) {
    climbers = highest(climbers, heat.climbers).map((start) => {
      let climber = start;
      for (let step = 0; step < heat.steps && climber.step > STEP.shortest; step++) climber = search.advance(climber);
      return climber;
    });
  }
  return search.best;
}

class Search {
  /** The best point so far that may be asked for. */
  best?: number[];
  private bestScore = -Infinity;
  private lastLook?: number[];
  private readonly losses: Float64Array;

  constructor(
    private readonly perceived: Valuation,
    private readonly evidence: Evidence,
    private readonly daring: number,
  ) {
    this.losses = new Float64Array(perceived.space.k);
  }

  /** One step along the front, or a shorter step for next time. */
  advance(from: Climber): Climber {
    const { at, step } = from;
    const normal = from.normal ?? this.normalAt(at);
    const direction = this.uphill(at, normal, step);
    if (direction) {
      const start = at.map((level, axis) => intoBox(level + step * direction[axis]));
      const next = this.settle(start, Math.min(STEP.longest, STEP.growth * step), normal, from.score);
      if (next.score > from.score + this.perceived.tie) return next;
    }
    return { at, score: from.score, step: STEP.shrinking * step, normal };
  }

  /** Brings a point onto the hoped-for front by moving its free coordinates, unless it will not reach `bar`. */
  settle(start: number[], step: number, normal?: number[], bar = -Infinity): Climber {
    const { perceived } = this;
    let best: Climber = { at: start, score: -Infinity, step };
    for (let round = 0, at = start; round < 3; round++) {
      const { shift, score } = this.hopeAt(at);
      const isPinned = !at.every((level) => isFree(level) && level + shift > 0);
      const share = at.reduce((sum, level, axis) => sum + (isFree(level) ? (normal?.[axis] ?? 1 / at.length) : 0), 0);
      // Newton's step, damped where the free coordinates seem to have little hold on the height.
      const move = isPinned ? shift / Math.min(1, Math.max(share, normal ? 0.2 : 0.5)) : shift;
      const next = at.map((level) => (isFree(level) ? intoBox(level + move) : level));
      const isExact = !isPinned && score > -Infinity;
      if (score > best.score + perceived.tie) best = { at: isExact ? next : at, score, step };
      if (isExact || share === 0 || Math.abs(shift) < 0.003 * step) break;
      if (score < bar && perceived.scoreOfScaled(next) < bar) break;
      at = next;
    }
    return best;
  }

  /** How far along the diagonal the hoped-for front is from a point, and what it is worth there. */
  private hopeAt(at: number[]): { shift: number; score: number } {
    const { belief, bounds } = this.evidence;
    const { height, doubt } = belief.look(at);
    this.lastLook = at;
    const shift = bounds.look(at).hold(height - this.daring * doubt - heightOf(at));
    const withinIdeal = Math.max(shift, -Math.min(...at));
    const point = at.map((level) => level + withinIdeal);
    const worst = Math.max(...point);
    const score = worst > 1 + OVERSHOOT ? -Infinity : this.perceived.scoreOfScaled(point);
    if (score > this.bestScore + this.perceived.tie && worst <= 1 && bounds.allows(withinIdeal)) {
      this.best = point;
      this.bestScore = score;
    }
    return { shift, score };
  }

  private normalAt(at: number[]): number[] {
    const { belief } = this.evidence;
    if (this.lastLook !== at) belief.look(at);
    this.lastLook = at;
    // On a true front no objective comes for less than nothing.
    return belief.slope(this.daring).map((part) => Math.max(1e-3 / at.length, 1 / at.length - part));
  }

  /** The direction along the front in which the value rises fastest, with a largest part of 1. */
  private uphill(at: number[], normal: number[], step: number): number[] | undefined {
    const { losses } = this;
    // Differences over much of a step round off the ridges of value functions that take a minimum.
    this.perceived.lossesOfScaled(at, step / 2, losses);
    const hasFree = at.some(isFree);
    let [along, square] = [0, 0];
    for (let axis = 0; axis < at.length; axis++) {
      if (hasFree && !isFree(at[axis])) continue;
      along += losses[axis] * normal[axis];
      square += normal[axis] * normal[axis];
    }
    const direction = at.map((level, axis) => {
      const push = (along / square) * normal[axis] - losses[axis];
      return (level <= 0 && push < 0) || (level >= 1 && push > 0) ? 0 : push;
    });
    const length = Math.max(...direction.map(Math.abs));
    return length > 1e-9 * Math.max(...losses) ? direction.map((push) => push / length) : undefined;
  }
}
