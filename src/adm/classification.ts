import type { Box } from "./box.js";
import { ROUNDING, type Space, type Vector } from "./space.js";

/** The NIMBUS classes, with DESDEO's symbols. */
export const SYMBOLS = { improve: "<", "improve-until": "<=", keep: "=", "worsen-until": ">=", free: "0" } as const;

export type Action = keyof typeof SYMBOLS;

/** A level within this share of the range counts as at the ideal, or at the nadir. */
export const NEAR_EXTREME = 0.01;

/**
 * The class of each objective that leads from the current solution to the aspiration, or undefined where no
 * reading lets one objective improve and another worsen. With the aspiration's `box`, one always does.
 */
export function classify(
  space: Space,
  aspiration: number[],
  current: { sent: Vector; vertex: Vector },
  box?: Box,
): Action[] | undefined {
  const relative = relativeTo(space, aspiration, current.sent);
  const withExtremes = aspiration.map((level, axis): Action => {
    if (level - space.ideal[axis] < NEAR_EXTREME * space.range[axis]) return "improve";
    return space.nadir[axis] - level < NEAR_EXTREME * space.range[axis] ? "free" : relative[axis];
  });
  // A box hardly wider than the tolerance can make every objective look kept. The vertex does not cut the box, so
  // the box is wholly better on some axis and wholly worse on another.
  const bySide = relative.map((action, axis): Action => {
    if (box && box.hi[axis] <= current.vertex[axis]) return "improve-until";
    return box && box.lo[axis] >= current.vertex[axis] ? "worsen-until" : action;
  });
  return [withExtremes, relative, bySide].find(isTradeOff);
}

/**
 * For an aspiration that `classify` cannot read, as it asks for no trade. The objective that is furthest from its level
 * is to improve, and the one that is best off may worsen freely.
 */
export function forceTrade(space: Space, aspiration: number[], sent: Vector): Action[] {
  const actions = relativeTo(space, aspiration, sent);
  const shortfall = (axis: number): number => (sent[axis] - aspiration[axis]) / space.range[axis];
  const furthestFirst = [...actions.keys()].sort((a, b) =>
    Math.abs(shortfall(a) - shortfall(b)) > ROUNDING ? shortfall(b) - shortfall(a) : 0,
  );
  if (!actions.includes("improve-until")) actions[furthestFirst[0]] = "improve";
  if (!actions.includes("worsen-until")) actions[furthestFirst[space.k - 1]] = "free";
  return actions;
}

function relativeTo(space: Space, aspiration: number[], sent: Vector): Action[] {
  return aspiration.map((level, axis) => {
    const gap = level - sent[axis];
    if (Math.abs(gap) <= space.tolerance * space.range[axis]) return "keep";
    return gap < 0 ? "improve-until" : "worsen-until";
  });
}

function isTradeOff(actions: Action[]): boolean {
  return (
    actions.some((action) => action === "improve" || action === "improve-until") &&
    actions.some((action) => action === "free" || action === "worsen-until")
  );
}
