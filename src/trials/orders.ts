import type { TrialDefinition } from "../api/trials.js";

/** The orders in which people meet the methods, as indices into the trial's methods. */
export function sequencesOf({ design, methods }: Pick<TrialDefinition, "design" | "methods">): number[][] {
  return design === "between" ? methods.map((_, index) => [index]) : williamsSquare(methods.length);
}

/**
 * Williams (1949): each method comes equally often in each position, and equally often just after each other method. An
 * odd number of methods needs each order backwards too.
 */
export function williamsSquare(count: number): number[][] {
  const first = Array.from({ length: count }, (_, index) => (index % 2 ? (index + 1) / 2 : count - index / 2));
  const rows = first.map((_, shift) => first.map((method) => (method + shift) % count));
  return count % 2 === 0 || count === 1 ? rows : [...rows, ...rows.map((row) => row.toReversed())];
}

/** One of the orders that the fewest people have. `draw`, in [0, 1), breaks a tie, so that nobody can foresee their order. */
export function emptiest(taken: number[], draw: number): number {
  const fewest = Math.min(...taken);
  const candidates = [...taken.keys()].filter((sequence) => taken[sequence] === fewest);
  return candidates[Math.floor(draw * candidates.length)];
}
