import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { ascendingOrder } from "../lists.js";

/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** Each use of a seed has its own stream, so that turning one feature on does not move another's draws. */
const STREAMS = {
  aspiration: 1,
  noise: 2,
  ignored: 3,
  mixing: 4,
  volume: 5,
  weights: 6,
  seeds: 7,
  query: 8,
  errorScale: 9,
} as const;

/** The draws that belong to a seed, a purpose and a step. Nothing is remembered, so a restart changes nothing. */
export function randomFor(seed: number, stream: keyof typeof STREAMS, step = 0): Random {
  const state = [1, 2, 3, 4].map((word) =>
    scramble(scramble(scramble(seed ^ scramble(word)) + STREAMS[stream]) + step),
  );
  const generator = xoroshiro128plusFromState(state);
  return () => uniformFloat64(generator);
}

/** A standard normal draw, by the Box–Muller transform. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** The numbers from 0 to `count` − 1, every order being equally likely. */
export function randomPermutation(count: number, random: Random): number[] {
  return ascendingOrder(Array.from({ length: count }, random));
}

/** MurmurHash3's finaliser: neighbouring seeds and steps must not give neighbouring states. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
