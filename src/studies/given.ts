import type { Study } from "../api/studies.js";
import type { Given, SummaryOptions } from "../api/summary.js";
import { noSuchMethod } from "./views.js";

/** Undefined where a summary's request has no options. */
export function givenIn(
  { name, progress }: Study,
  { methods, horizon, targetValue }: SummaryOptions,
): Given | undefined {
  if ((methods ?? horizon ?? targetValue) === undefined) return undefined;
  const known = progress.map(({ method }) => method);
  return {
    methods: methods === undefined ? undefined : methodsIn(methods, known, (method) => noSuchMethod(name, method)),
    horizon,
    targetValue,
  };
}

/** Those of `known` that a list names. A name may have commas in it, so the longest one that fits is taken first. */
export function methodsIn(list: string, known: string[], unknown: (method: string) => Error): string[] {
  const longestFirst = known.toSorted((a, b) => b.length - a.length);
  const firstIn = (text: string): string | undefined =>
    longestFirst.find((method) => `${text},`.startsWith(`${method},`));
  const chosen = new Set<string>();
  for (let rest = list; rest !== ""; ) {
    if (firstIn(rest) === undefined) rest = rest.trimStart();
    const method = firstIn(rest);
    if (method === undefined) throw unknown(rest.split(",")[0]);
    chosen.add(method);
    rest = rest.slice(method.length + 1);
  }
  return known.filter((method) => chosen.has(method));
}
