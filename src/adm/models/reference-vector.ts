import { compareLexicographically, ROUNDING } from "../space.js";
import { MAX_SHAPES, nearestDirection, shapesOf } from "./directions.js";
import type { Model, Question, Situation } from "./model.js";
import {
  drawnQuestion,
  PHASE_PARAMETERS,
  type PhaseLengths,
  phasedLength,
  phaseOf,
  RANDOM_EXPLANATION,
} from "./phases.js";
import { scaledVertices } from "./points.js";

const MOST_PREFERRED = 4;

export interface ReferenceVectorParameters extends PhaseLengths {
  resolution: number;
}

export interface ReferenceVectorMemo {
  /** The direction of the decision phase. */
  direction: number[];
}

/** The solutions nearest to one direction, each as its place in the pool and its offset from the pool's minimum. */
interface Cluster {
  direction: number[];
  members: { place: number; offset: number[]; length: number }[];
}

/** Afsar, Miettinen and Ruiz (2021): learn along the emptiest direction, then decide along the fullest. */
export const referenceVector: Model<ReferenceVectorParameters, ReferenceVectorMemo> = {
  parameters: {
    ...PHASE_PARAMETERS,
    resolution: {
      type: "whole",
      help: "the sum of a direction's integers",
      default: 5,
      bounds: { minimum: 1, maximum: 1000 },
    },
  },
  gives: ["ranges", "preferredSolutions"],
  ignoresValue: true,
  hasPhases: true,
  length: phasedLength,
  refuse({ resolution }, k) {
    if (shapesOf(resolution, k).length <= MAX_SHAPES) return undefined;
    let finest = 1;
    while (shapesOf(finest + 1, k).length <= MAX_SHAPES) finest++;
    return {
      parameter: "resolution",
      detail: `A resolution of ${resolution} gives too many directions with ${k} objectives. The limit is ${finest}.`,
    };
  },
  ask: (situation) => (situation.context.pool.size === 0 ? drawnQuestion(situation) : askAlongDirection(situation)),
  explain({ context, phase }) {
    if (context.pool.size === 0) return RANDOM_EXPLANATION;
    return phase === "decision"
      ? "It was deciding, so it aimed along the direction in which it knew the most solutions when that phase began."
      : "It was learning, so it aimed along the direction in which it knew the fewest solutions.";
  },
};

function askAlongDirection(
  situation: Situation<ReferenceVectorParameters, ReferenceVectorMemo>,
): Question<ReferenceVectorMemo> {
  const { space } = situation.perceived;
  const phase = phaseOf(situation);
  const deciding = phase === "decision";
  const { minimum, clusters } = cluster(situation);
  const { direction, members } = deciding ? fullest(clusters, situation.memo.direction) : emptiest(clusters);

  const nearestFirst = members.toSorted((a, b) => (Math.abs(a.length - b.length) > ROUNDING ? a.length - b.length : 0));
  const stretch = nearestFirst[0].length / Math.hypot(...direction);
  const step = direction.map((part) => stretch * part);
  const spread = members.reduce(
    (least, { offset }) => Math.min(least, Math.hypot(...offset.map((part, axis) => step[axis] - part))),
    Infinity,
  );
  const edge = (shift: number): number[] =>
    step.map((part, axis) => space.unscale(axis, Math.min(1, Math.max(0, minimum[axis] + part + shift))));
  return {
    aspiration: step.map((part, axis) => space.unscale(axis, minimum[axis] + part)),
    phase,
    ranges: deciding ? { lo: edge(-2 * spread), hi: edge(0) } : { lo: edge(-spread), hi: edge(spread) },
    preferred: (deciding ? nearestFirst.slice(0, MOST_PREFERRED) : members).map(({ place }) => place),
    memo: deciding ? { direction } : {},
  };
}

/** The clusters that have any solution, in the order of their directions. */
function cluster({
  perceived: { space },
  context: { pool },
  parameters,
}: Situation<ReferenceVectorParameters, ReferenceVectorMemo>): {
  minimum: number[];
  clusters: Cluster[];
} {
  const { k } = space;
  const scaled = scaledVertices(space, pool);
  const minimum = Array.from({ length: k }, () => Infinity);
  for (let at = 0; at < scaled.length; at++) minimum[at % k] = Math.min(minimum[at % k], scaled[at]);
  const nearest = nearestDirection(parameters.resolution, k);
  const clusters = new Map<string, Cluster>();
  for (let place = 0; place < pool.size; place++) {
    const offset = minimum.map((least, axis) => scaled[place * k + axis] - least);
    const direction = nearest(offset);
    const found = clusters.get(direction.join()) ?? { direction, members: [] };
    found.members.push({ place, offset, length: Math.hypot(...offset) });
    clusters.set(direction.join(), found);
  }
  return {
    minimum,
    clusters: [...clusters.values()].sort((a, b) => compareLexicographically(a.direction, b.direction)),
  };
}

function emptiest(clusters: Cluster[]): Cluster {
  return clusters.reduce((best, next) => (next.members.length < best.members.length ? next : best));
}

/** The direction chosen when the decision phase began is kept for as long as it has a solution. */
function fullest(clusters: Cluster[], kept: number[] | undefined): Cluster {
  return (
    clusters.find(({ direction }) => direction.join() === kept?.join()) ??
    clusters.reduce((best, next) => (next.members.length > best.members.length ? next : best))
  );
}
