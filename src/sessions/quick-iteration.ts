import { MODELS } from "../adm/models/kinds.js";
import { Refusal } from "../api/refusal.js";
import type { IterationInput, Rules } from "../run/rules/rules.js";
import type { IterationStep } from "../run/simulated.js";
import { takeIteration } from "../run/simulated.js";
import type { StoredSession } from "../store/sessions.js";
import type { RecentSessions } from "./recent.js";

/**
 * Takes an iteration that needs about a millisecond, on the main thread: passing it to another costs as much as it saves.
 * Undefined if the iteration is large, or its search runs out of a small budget, or it is refused, which may come of that
 * budget. A thread then takes it with the full budget, so that the answer does not depend on the way.
 */
export function takeQuickIteration(
  recent: RecentSessions,
  state: StoredSession,
  rules: Rules,
  input: IterationInput,
): IterationStep | undefined {
  if (!rules.isQuick || !isSmall(state, input)) return undefined;
  const context = recent.contextOf(state);
  try {
    const step = takeIteration({ state, context }, rules, input, context.pool.k <= 4 ? 2_000_000 : 500_000);
    return step.state.standing.preference?.truncated ? undefined : step;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function isSmall({ settings, solutionsSent }: StoredSession, { solutions }: IterationInput): boolean {
  const k = settings.ideal.length;
  const rows = solutions.length / k;
  const size = solutionsSent + rows;
  const most = MODELS[settings.decisionMaker.kind].isQuick ? 10_000 / k : 300;
  return size <= most && size * (rows + 20 * k) <= 1_000_000;
}
