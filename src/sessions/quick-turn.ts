import { MODELS } from "../adm/models/kinds.js";
import { Refusal } from "../api/refusal.js";
import { type Turn, type TurnInput, takeTurn } from "./turn.js";

export function isSmall({ settings, solutions, pool }: TurnInput): boolean {
  const k = settings.ideal.length;
  const rows = solutions.length / k;
  const size = pool.length / (2 * k) + rows;
  const hasBudget = MODELS[settings.decisionMaker.kind].isQuick ?? false;
  return size * (rows + 20 * k) <= 1_000_000 && (hasBudget || size <= 300);
}

/**
 * A small turn, if it takes no more than a few milliseconds. One that is cut short is thrown away and taken again with
 * the full budget, so the answer does not depend on the thread. So is one that is refused, which then says why.
 */
export function quickTurn(input: TurnInput): Turn | undefined {
  try {
    const turn = takeTurn(input, input.settings.ideal.length <= 4 ? 2_000_000 : 500_000);
    return turn.standing.preference?.truncated ? undefined : turn;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
