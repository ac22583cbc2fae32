import type { RankedEntry } from "../../api/benchmark-summary.js";
import { type Dimension, scoresBy } from "./parts.js";
import { TIE } from "./scores.js";

const SEARCHED: Dimension[] = ["problem", "objectiveCount", "valueFunction", "model"];
const MOST_SPOTS = 3;

/** An entry's score in one part of the benchmark, beside the best that any rival has there. */
export interface Spot {
  dimension: Dimension;
  key: string | number;
  score: number;
  rival?: { name: string; score: number };
}

/**
 * The parts in which an entry is furthest behind a rival, at most one of each dimension. An entry that is behind
 * nowhere gets its lowest scores instead.
 */
export function weakSpots(entry: RankedEntry, rivals: RankedEntry[]): { isBehind: boolean; spots: Spot[] } {
  const dimensions = SEARCHED.map((dimension) => spotsIn(dimension, entry, rivals)).filter(({ length }) => length > 1);
  const worstBy = (measure: (spot: Spot) => number): Spot[] => {
    const order = (a: Spot, b: Spot): number => measure(a) - measure(b);
    return dimensions.map((spots) => spots.toSorted(order)[0]).sort(order);
  };
  const lead = ({ score, rival }: Spot): number => score - (rival?.score ?? score);
  const behind = worstBy(lead).filter((spot) => lead(spot) < -TIE);
  const isBehind = behind.length > 0;
  return { isBehind, spots: (isBehind ? behind : worstBy(({ score }) => score)).slice(0, MOST_SPOTS) };
}

function spotsIn(dimension: Dimension, entry: RankedEntry, rivals: RankedEntry[]): Spot[] {
  const others = rivals.map((rival) => scoresBy(rival, dimension).map(({ score }) => ({ name: rival.name, score })));
  return scoresBy(entry, dimension).map(({ key, score }, part) => {
    const [rival] = others.map((scores) => scores[part]).sort((a, b) => b.score - a.score);
    return { dimension, key, score, rival };
  });
}
