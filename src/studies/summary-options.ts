import { invalid } from "../api/refusal.js";
import type { Study } from "../api/studies.js";
import type { Given, SummaryOptions } from "../api/summary.js";
import { RANKED_INDICATORS } from "../api/summary.js";
import type { FigureName } from "../indicators/table.js";
import { suggestion } from "../input/path.js";
import { quoted } from "../text/words.js";
import { noSuchMethod } from "./views.js";

/** Stands between the names of a `methods` that was repeated. No name has it. */
export const NAME_SEPARATOR = "\n";

export function indicatorNamed(name: string): FigureName {
  const known = RANKED_INDICATORS.find((indicator) => indicator === name);
  if (known) return known;
  throw invalid("/indicator", `Methods cannot be ranked by ${quoted(name)}. ${suggestion(name, RANKED_INDICATORS)}`);
}

/** Undefined where a summary's request has no options. */
export function givenOptions(
  { name, progress }: Study,
  { indicator, methods, horizon, targetValue }: SummaryOptions,
): Given | undefined {
  if ((indicator ?? methods ?? horizon ?? targetValue) === undefined) return undefined;
  const known = progress.map(({ method }) => method);
  return {
    indicator: indicator === undefined ? undefined : indicatorNamed(indicator),
    methods: methods === undefined ? undefined : methodsIn(methods, known, (method) => noSuchMethod(name, method)),
    horizon,
    targetValue,
  };
}

/** The `known` methods that a list names. A name may have commas in it, so the longest one that fits is taken first. */
export function methodsIn(list: string, known: string[], unknown: (method: string) => Error): string[] {
  const longestFirst = known.toSorted((a, b) => b.length - a.length);
  const firstIn = (text: string): string | undefined =>
    longestFirst.find((method) => `${text},`.startsWith(`${method},`));
  const chosen = new Set<string>();
  for (let rest of list.split(NAME_SEPARATOR)) {
    while (rest !== "") {
      if (firstIn(rest) === undefined) rest = rest.trimStart();
      const method = firstIn(rest);
      if (method === undefined) throw unknown(rest.split(",")[0]);
      chosen.add(method);
      rest = rest.slice(method.length + 1);
    }
  }
  return known.filter((method) => chosen.has(method));
}
