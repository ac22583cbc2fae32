import type { Indicator } from "../indicators/table.js";

/** Rounded figures, for people. JSON and CSV keep every digit. */

export const ABSENT = "–";

/** Four significant digits, in plain notation where that is short. */
export function rounded(number: number | undefined, digits = 4): string {
  if (number === undefined) return ABSENT;
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return number.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** digits ? number.toFixed(0) : String(Number(number.toPrecision(digits)));
}

export function fixed(number: number | undefined, decimals = 1): string {
  if (number === undefined) return ABSENT;
  return Math.abs(number) >= 1e7 ? rounded(number) : number.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

export function percent(share: number | undefined, decimals = 1): string {
  return share === undefined ? ABSENT : `${fixed(100 * share, decimals)}%`;
}

/** A setting such as 0.95 as "95%", with no digit lost. */
export function exactPercent(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

/** A p-value just under 0.05 gets another digit, so that it is not shown as 0.050. */
export function pValue(p: number | undefined): string {
  if (p === undefined) return ABSENT;
  return p < 0.001 ? "<0.001" : p.toFixed(p < 0.05 && p >= 0.0495 ? 5 : 3);
}

const STYLES: Record<Indicator["style"], (number: number | undefined) => string> = {
  percent,
  count: fixed,
  rough: (number) => rounded(number, 3),
  precise: rounded,
};

export function printed({ style }: Pick<Indicator, "style">, number: number | undefined): string {
  return STYLES[style](number);
}

/** "97.4% (2.1%)". */
export function withSpread(
  indicator: Pick<Indicator, "style">,
  mean: number | undefined,
  sd: number | undefined,
): string {
  return `${printed(indicator, mean)}${sd === undefined ? "" : ` (${printed(indicator, sd)})`}`;
}

/** A difference for a sentence, without its unit: shares are in percentage points. One that is not 0 never reads as 0. */
export function margin({ style }: Pick<Indicator, "style">, difference: number): string {
  const scaled = style === "percent" ? 100 * difference : difference;
  if (style === "rough" || style === "precise") return rounded(scaled, 3);
  return Math.abs(scaled) < 0.05 && scaled !== 0 ? rounded(scaled, 2) : fixed(scaled);
}

/** "p = 0.047" or "p < 0.001". */
export function pPhrase(p: number | undefined): string {
  return `p ${pValue(p)
    .replace(/^(?!<)/, "= ")
    .replace("<", "< ")}`;
}
