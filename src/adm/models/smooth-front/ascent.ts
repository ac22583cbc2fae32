import type { Random } from "../../random.js";
import type { Valuation } from "../../values/valuation.js";
import type { Evidence } from "./evidence.js";
import { heightOf } from "./gaussian-process.js";

/** The starts are this many of the best solutions, the middle of the box, and the best few of some random points. */
const STARTS = { solutions: 2, drawn: 12, kept: 5 };
/** In each round, only the climbers with the highest scores take further steps. */
const ROUNDS = [
  { climbers: 8, steps: 4 },
  { climbers: 3, steps: 8 },
  { climbers: 1, steps: 16 },
];
const STEP = { first: 0.15, longest: 0.3, shortest: 1e-4, growth: 1.4, shrinking: 0.4 };
/** A climber may stray this far beyond the nadir on its way. */
const OVERSHOOT = 0.01;
/** The damping of Newton's step, where the front's normal is known and where it is only guessed. */
const LEAST_SENSITIVITY = { known: 0.2, guessed: 0.5 };

interface Climber {
  /** In the box and near the optimistic front. A coordinate at exactly 0 or 1 is pinned there. */
  at: Float64Array;
  /** The score of the optimistic front's point at its place. */
  score: number;
  step: number;
  /** The optimistic front's normal there. Its parts sum to about 1. */
  normal: Float64Array;
  /** Whether `normal` is still that of the place before. */
  hasMoved: boolean;
}

const intoBox = (level: number): number => Math.min(1, Math.max(0, level));
const isFree = (level: number): boolean => level > 0 && level < 1;

/**
 * The scaled point of highest value on the optimistic front, which is `kappa` standard deviations better than the
 * predicted one; undefined if none is found that is inside both the box and the potential region. The most
 * preferred point often has many objectives at their ideal, which random steps never hit, so this follows gradients.
 */
export function bestOptimisticPoint(
  perceived: Valuation,
  evidence: Evidence,
  kappa: number,
  random: Random,
): number[] | undefined {
  const search = new Ascent(perceived, evidence, kappa);
  const known = evidence.solutions.map((point) => [...point].map(intoBox));
  const begin = (start: number[]): Climber => search.begin(start);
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
  for (const round of ROUNDS) {
    climbers = highest(climbers, round.climbers);
    for (const climber of climbers) {
      for (let step = 0; step < round.steps && climber.step > STEP.shortest; step++) search.advance(climber);
    }
  }
  return search.bestScore > -Infinity ? [...search.best] : undefined;
}

/** A question takes some hundreds of steps, so they work in these few vectors and allocate nothing. */
class Ascent {
  /** The best point so far that may be asked for. */
  readonly best: Float64Array;
  bestScore = -Infinity;
  private readonly k: number;
  /** The point on its way to the front, the optimistic point at its place, and the best that `settle` found. */
  private readonly trial: Float64Array;
  private readonly optimistic: Float64Array;
  private readonly settled: Float64Array;
  private readonly losses: Float64Array;
  private readonly direction: Float64Array;

  constructor(
    private readonly perceived: Valuation,
    private readonly evidence: Evidence,
    private readonly kappa: number,
  ) {
    this.k = perceived.space.k;
    this.best = new Float64Array(this.k);
    this.trial = new Float64Array(this.k);
    this.optimistic = new Float64Array(this.k);
    this.settled = new Float64Array(this.k);
    this.losses = new Float64Array(this.k);
    this.direction = new Float64Array(this.k);
  }

  begin(start: number[]): Climber {
    const normal = new Float64Array(this.k).fill(1 / this.k);
    this.trial.set(start);
    const score = this.settle(STEP.first, normal, LEAST_SENSITIVITY.guessed, -Infinity);
    return { at: this.settled.slice(), score, step: STEP.first, normal, hasMoved: true };
  }

  /** One step along the front, or a shorter step for next time. */
  advance(climber: Climber): void {
    const { k, trial, direction } = this;
    const { at, step, normal } = climber;
    if (climber.hasMoved) this.findNormal(at, normal);
    climber.hasMoved = false;
    climber.step = STEP.shrinking * step;
    if (!this.findUphill(at, normal, step)) return;
    for (let axis = 0; axis < k; axis++) trial[axis] = intoBox(at[axis] + step * direction[axis]);
    const longer = Math.min(STEP.longest, STEP.growth * step);
    const score = this.settle(longer, normal, LEAST_SENSITIVITY.known, climber.score);
    if (!(score > climber.score + this.perceived.tie)) return;
    copy(this.settled, at);
    climber.score = score;
    climber.step = longer;
    climber.hasMoved = true;
  }

  /**
   * Brings `trial` onto the optimistic front by moving its free coordinates, unless it will not reach `bar`. Leaves the
   * result in `settled`, and returns its score.
   */
  private settle(step: number, normal: Float64Array, leastSensitivity: number, bar: number): number {
    const { k, perceived, trial, settled } = this;
    let highest = -Infinity;
    copy(trial, settled);
    for (let round = 0; round < 3; round++) {
      const shift = this.shiftToFront(trial);
      const score = this.optimisticScore(trial, shift);
      let isPinned = false;
      let sensitivity = 0;
      for (let axis = 0; axis < k; axis++) {
        if (isFree(trial[axis])) sensitivity += normal[axis];
        isPinned ||= !(isFree(trial[axis]) && trial[axis] + shift > 0);
      }
      const isExact = !isPinned && score > -Infinity;
      const isBetter = score > highest + perceived.tie;
      if (isBetter) {
        highest = score;
        copy(trial, settled);
      }
      // Newton's step, damped where the free coordinates seem to change the height little.
      const move = isPinned ? shift / Math.min(1, Math.max(sensitivity, leastSensitivity)) : shift;
      for (let axis = 0; axis < k; axis++) if (isFree(trial[axis])) trial[axis] = intoBox(trial[axis] + move);
      if (isBetter && isExact) copy(trial, settled);
      if (isExact || sensitivity === 0 || Math.abs(shift) < 0.003 * step) break;
      if (score < bar && perceived.scoreOfScaled(trial) < bar) break;
    }
    return highest;
  }

  /** How far along the diagonal the optimistic front is from a point. */
  private shiftToFront(at: Float64Array): number {
    const { belief, bounds } = this.evidence;
    const { height, sd } = belief.predictAt(at);
    return bounds.measureAt(at).clamp(height - this.kappa * sd - heightOf(at));
  }

  /** The score of the point that `shiftToFront` has just measured, once shifted. Keeps it if it is the best so far. */
  private optimisticScore(at: Float64Array, shift: number): number {
    const { k, optimistic, perceived } = this;
    let withinIdeal = shift;
    for (let axis = 0; axis < k; axis++) withinIdeal = Math.max(withinIdeal, -at[axis]);
    let worst = -Infinity;
    for (let axis = 0; axis < k; axis++) {
      optimistic[axis] = at[axis] + withinIdeal;
      worst = Math.max(worst, optimistic[axis]);
    }
    const score = worst > 1 + OVERSHOOT ? -Infinity : perceived.scoreOfScaled(optimistic);
    if (score > this.bestScore + perceived.tie && worst <= 1 && this.evidence.bounds.allows(withinIdeal)) {
      copy(optimistic, this.best);
      this.bestScore = score;
    }
    return score;
  }

  private findNormal(at: Float64Array, normal: Float64Array): void {
    const { k } = this;
    this.evidence.belief.predictAt(at).slope(this.kappa, normal);
    // A Pareto front's normal has no negative part.
    for (let axis = 0; axis < k; axis++) normal[axis] = Math.max(1e-3 / k, 1 / k - normal[axis]);
  }

  /** Sets `direction` to that along the front in which the value rises fastest, with a largest part of 1, if there is one. */
  private findUphill(at: Float64Array, normal: Float64Array, step: number): boolean {
    const { k, losses, direction } = this;
    // Differences over much of a step round off the ridges of value functions that take a minimum.
    this.perceived.lossesOfScaled(at, step / 2, losses);
    let hasFree = false;
    for (let axis = 0; axis < k; axis++) hasFree ||= isFree(at[axis]);
    let along = 0;
    let square = 0;
    for (let axis = 0; axis < k; axis++) {
      if (hasFree && !isFree(at[axis])) continue;
      along += losses[axis] * normal[axis];
      square += normal[axis] * normal[axis];
    }
    let length = 0;
    let largestLoss = -Infinity;
    for (let axis = 0; axis < k; axis++) {
      const push = (along / square) * normal[axis] - losses[axis];
      direction[axis] = (at[axis] <= 0 && push < 0) || (at[axis] >= 1 && push > 0) ? 0 : push;
      length = Math.max(length, Math.abs(direction[axis]));
      largestLoss = Math.max(largestLoss, losses[axis]);
    }
    for (let axis = 0; axis < k; axis++) direction[axis] /= length;
    return length > 1e-9 * largestLoss;
  }
}

/** For vectors this short, a loop is several times as fast as `set`. */
function copy(from: Float64Array, to: Float64Array): void {
  for (let axis = 0; axis < from.length; axis++) to[axis] = from[axis];
}
