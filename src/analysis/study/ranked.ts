import type { Progress } from "../../api/studies.js";

/** While no method is complete, those with this share of the most finished runs are ranked. */
const NEARLY_ALL = 0.9;

/**
 * The methods that are ranked together: those that have finished every run. Any other is set apart, since ranking all on
 * the instances that it has would let it reorder the rest.
 */
export function rankedAmong(progress: Progress[]): string[] {
  const complete = progress.filter(({ failed, active, missing }) => failed + active + missing === 0);
  const most = Math.max(1, ...progress.map(({ finished }) => finished));
  const ranked = complete.length > 0 ? complete : progress.filter(({ finished }) => finished >= NEARLY_ALL * most);
  return ranked.map(({ method }) => method);
}
