import type { MethodSummary } from "../../api/summary.js";
import type { StudyFigures } from "./results.js";

/** Effort is unequal where one method's mean is more than this many times another's. */
const UNEQUAL = 1.5;

/** The methods with the highest and the lowest mean, where those are far apart. */
export function unequalMeans(all: { name: string; mean?: number }[]): { methods: string[]; means: number[] } | false {
  const known = all
    .flatMap(({ name, mean }) => (mean === undefined ? [] : { name, mean }))
    .sort((a, b) => b.mean - a.mean);
  const [most, least] = [known[0], known[known.length - 1]];
  return (
    known.length > 1 &&
    most.mean > UNEQUAL * least.mean && { methods: [most.name, least.name], means: [most.mean, least.mean] }
  );
}

/** The methods that showed the most and the fewest points a run, where those are far apart. */
export function unequalEffort(methods: MethodSummary[]): ReturnType<typeof unequalMeans> {
  return unequalMeans(methods.map(({ name, distinctPoints }) => ({ name, mean: distinctPoints?.mean })));
}

/** The limits that could even the points out, and that are not set yet. */
export function limitsToSet({ definition, methods }: Pick<StudyFigures, "definition" | "methods">): string[] {
  const hasQueries = methods.some(({ queries }) => queries?.mean);
  const limits = hasQueries ? (["maxSolutions", "maxQueries"] as const) : (["maxSolutions"] as const);
  return limits.filter((limit) => definition[limit] === undefined);
}
