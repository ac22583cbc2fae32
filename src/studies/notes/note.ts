import type { Notice } from "../../api/sessions.js";
import type { Findings } from "../../api/summary.js";
import { grouped, listed, quoted } from "../../api/words.js";
import { byMethod, type Results, type Run } from "../results.js";

/** A summary so far. */
export type Figures = Omit<Findings, "notes" | "cautions">;

/** A message for each code; one that is not a text does not apply. */
export function noticesOf(messages: Record<string, string | false | undefined>): Notice[] {
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

/** `message` for the finished runs that pass `test`, given as `"a" (3 of 20 runs) and "b" (…)`; undefined if none does. */
export function byMethodWhere(
  { runs }: Results,
  test: (run: Run) => boolean,
  message: (who: string) => string,
): string | undefined {
  const counts = [...byMethod(runs.filter(({ status }) => status === "finished"))].flatMap(([method, own]) => {
    const count = own.filter(test).length;
    return count > 0 ? [`${quoted(method)} (${grouped(count)} of ${grouped(own.length)} runs)`] : [];
  });
  return counts.length > 0 ? message(listed(counts, "and", 100)) : undefined;
}
