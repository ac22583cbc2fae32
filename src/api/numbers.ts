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
