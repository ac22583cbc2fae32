import { LIMITS } from "../../api/limits.js";
import type { ColumnProfile } from "./profile.js";

/** Why a column is no objective. */
export type Role = "counter" | "variable" | "constraint" | "text" | "statistic";

const PLACEHOLDER = /^(?:[Vv]|Var|[Cc]ol(?:umn)?[ _]?)?\d+$|^$|^\[,\d+\]$/;

/** Whether it is what R, MATLAB, pandas or a spreadsheet calls an unnamed column. Only R's quotes tell its X1 from a variable. */
export function isPlaceholder(name: string, isQuoted: boolean): boolean {
  return PLACEHOLDER.test(name) || (isQuoted && /^X\d+$/.test(name));
}

/** A name without its letter case, and the signs that programs put between its words: `f_2` and `F[2]` are `f2`. */
export function normalisedName(name: string): string {
  return name
    .slice(0, 2 * LIMITS.nameLength)
    .normalize()
    .toLowerCase()
    .replace(/[\s_.'()[\]]|(?<=[\p{L}\d])-(?=[\p{L}\d])/gu, "");
}

const COUNTED =
  "row|sol|solution|point|design|individual|ind|trial|eval|evaluation|run|seed|set|sample|case|alternative";
const ROUNDS =
  "gen|generation|iter|iteration|rep|replicate|replication|repetition|experiment|instance|front|epoch|step";
const NUMBERING = "id|no|nr|num|number|index|idx|#";
const COUNTER = new RegExp(
  `^(?:(?:${COUNTED}|${ROUNDS})(?:${NUMBERING}|counter)?|${NUMBERING}|n°|№|nfes?|fes?|neval|ngen|rank|counter|unnamed:\\d+|level0)$`,
);
/** These count what a run has used so far, or are a cost that it minimises. */
const EFFORT = /^(?:n|num|function|f)?(?:evals|evaluations|iters|iterations|generations)$|^evalcount$/;
const VARIABLE = /^(?:x|var|variable|dv|dec|decs|popdec|decision|param|parameter|cdv|ddv)\d+$/;
const PREFIXED_VARIABLE = /^(?:params?|var|x|dv|config)[_:/.]./i;
const INEQUALITY = /^(?:g|con|cons|constr|constraint|popcon|nlnineqcon)\d+$|^constraints?$/;
const EQUALITY = /^(?:h|nlneqcon)\d+$/;
const VIOLATION = /^(?:cv\d*|(?:total|overall|sum)?(?:constr|constraints?)?violations?(?:degree)?)$/;
const FEASIBLE = /^(?:is)?feas(?:ible)?$/;
/** Parts of the name of a column of yes and no. Above other cells they say nothing: `valid` may be a validation loss. */
const GOOD = /feas|valid(?!ation)|converg|succe|solved|satisfie|admissible|accepted|passed|(?:^|is|constraints?)ok\b/;
const BAD = new RegExp(`infeas|invalid|(?:un|non|not)(?:${GOOD.source})|violate|failed|diverged`);
const STATISTIC =
  /^(?:crowding(?:dist|distance)?|hypervolume|igd|timestamp|ispareto(?:optimal)?)$|^(?:user|system)attrs./;
/** A scalarising method writes these beside its results, but a structure has weights too. */
const WEIGHT = /^(?:w|weights?|lambda|λ)\d+$/;
const OBJECTIVE = /^(f|y|obj|objs|objective|objectives|objfn|popobj|fun|func|fit|fitness|value|values)(\d{1,3})$/;

/** What a column's name and cells say that it is; undefined if it may well be an objective. */
export function roleOf(name: string, profile: ColumnProfile): Role | undefined {
  const key = normalisedName(name);
  if (constraintOf(name, profile)) return "constraint";
  if (VARIABLE.test(key) || PREFIXED_VARIABLE.test(name)) return "variable";
  if (profile.isText) return "text";
  if (STATISTIC.test(key)) return "statistic";
  if (/^[ijkn]$/.test(key) && profile.counts) return "counter";
  const isCounter = COUNTER.test(key) || EFFORT.test(key) || /(?:[_ .]id|[_ .a-z]I[dD]|^\.\.\.1)$/.test(name);
  return isCounter && profile.isWhole ? "counter" : undefined;
}

/** Whether people also minimise what has this name: evaluations, a violation as in the RE problems, or a lone `param_count`. */
export function mayBeObjective(header: readonly string[], column: number, profile: ColumnProfile): boolean {
  const [name, key] = [header[column], normalisedName(header[column])];
  if (profile.isZero || profile.isText) return false;
  if (EFFORT.test(key) || VIOLATION.test(key)) return true;
  const isPrefixed = (heading: string): boolean => PREFIXED_VARIABLE.test(heading);
  return isPrefixed(name) && !VARIABLE.test(key) && !header.some((other, at) => at !== column && isPrefixed(other));
}

/** Whether only its ones and zeros make it a constraint. In a few rows, a rate of success may have no other values. */
export function mayBeRate(name: string, profile: ColumnProfile): boolean {
  return profile.isWhole && constraintOf(name, profile) !== constraintOf(name, { isFlag: false });
}

export function isWeight(name: string): boolean {
  return WEIGHT.test(normalisedName(name));
}

/** Which cells of a column of this name mean that a row is feasible: at most 0, only 0, yes or no. */
export function constraintOf(
  name: string,
  profile: { isFlag: boolean },
): "nonpositive" | "zero" | "yes" | "no" | undefined {
  const key = normalisedName(name);
  if (INEQUALITY.test(key)) return "nonpositive";
  if (VIOLATION.test(key) || EQUALITY.test(key)) return "zero";
  const isFlag = profile.isFlag && !PREFIXED_VARIABLE.test(name);
  if (isFlag && BAD.test(key)) return "no";
  return FEASIBLE.test(key) || (isFlag && GOOD.test(key)) ? "yes" : undefined;
}

interface SeriesMember {
  column: number;
  stem: string;
  /** NaN where Optuna has a metric's name in its place. */
  number: number;
}

/** The columns that are named as objectives, such as `f1` and `f2`, or `values_0` and `values_1`: two or more, or none. */
export function objectiveSeries(header: readonly string[], columns: readonly number[]): SeriesMember[] {
  const members = columns.flatMap((column): SeriesMember[] => {
    const [, stem, number] = OBJECTIVE.exec(normalisedName(header[column])) ?? [];
    if (stem) return [{ column, stem, number: Number(number) }];
    const [, prefix] = /^(values|obj|objective)[_:]./i.exec(header[column]) ?? [];
    return prefix ? [{ column, stem: prefix.toLowerCase(), number: Number.NaN }] : [];
  });
  const series = members.filter(({ stem }) => stem === members[0].stem);
  return series.length > 1 ? series : [];
}
