import type { Definition } from "../api/studies.js";
import { indicatorOf } from "../indicators/table.js";
import type { Interval } from "../statistics/interval.js";
import { differenceBeyondNoise } from "../statistics/paired.js";
import { ABSENT, margin, printed } from "../text/numbers.js";
import { listed } from "../text/words.js";

/** "96.9% to 97.9%", or a dash for none. */
export function intervalInWords(indicator: string, interval: Interval | undefined): string {
  const style = indicatorOf(indicator);
  return interval ? `${printed(style, interval.low)} to ${printed(style, interval.high)}` : ABSENT;
}

/** The first mean less the second, or 0 where only rounding parts them. Volumes have no common scale, and can be tiny. */
export function gapIn(indicator: string, first: number, second: number): number {
  return differenceBeyondNoise(first, second, indicator === "volume" ? 0 : 1);
}

interface Difference {
  /** A difference is the first less the second. */
  methods: string[];
  meanDifference?: number;
  interval?: Interval;
}

/** How far `leader` is ahead, as "4.0 percentage points", and the ends of that lead's interval in the same unit. */
export function leadInWords(
  indicator: string,
  difference: Difference,
  leader: string,
): { size: string; ends?: string[] } {
  const { methods, meanDifference = 0, interval } = difference;
  const style = indicatorOf(indicator);
  const sign = style.better * (methods[0] === leader ? 1 : -1);
  const unit =
    style.style === "percent" ? " percentage points" : indicator === "iterationsToTarget" ? " iterations" : "";
  const ends = interval && [sign * interval.low, sign * interval.high].sort((a, b) => a - b);
  return { size: margin(style, sign * meanDifference) + unit, ends: ends?.map((end) => margin(style, end)) };
}

/** "by 4.0 percentage points (95% interval 2.0 to 6.0)". */
export function byHowMuch(indicator: string, difference: Difference, leader: string): string {
  const { size, ends } = leadInWords(indicator, difference, leader);
  return `by ${size}${ends ? ` (95% interval ${ends.join(" to ")})` : ""}`;
}

/** Which of the methods are baselines. That some know the front is said only where others do not. */
export function onBaselines(methods: string[], baselines: string[], rivals: string[] = []): string[] {
  const exact = baselines.filter((name) => !rivals.includes(name));
  const areExact = exact.length === 1 ? "is an exact baseline: it knows" : "are exact baselines: they know";
  const areRivals =
    rivals.length === 1
      ? "is a baseline: a published method that searches"
      : "are baselines: published methods that search";
  return [
    ...(exact.length > 0 && exact.length < methods.length
      ? [`${listed(exact)} ${areExact} the front, which a real solver must search for.`]
      : []),
    ...(rivals.length > 0 ? [`${listed(rivals)} ${areRivals} within the same budget.`] : []),
  ];
}

/** Said where some of these studies have an approximate front. */
export function onApproximateFronts(definitions: Definition[]): string[] {
  const count = definitions.filter(({ approximateFront }) => approximateFront).length;
  const where = count < definitions.length ? "Where the front is approximate," : "The front is approximate, so";
  return count > 0 ? [`${where} the best possible means the best of that front and of all finished runs.`] : [];
}

/** What each indicator is, for a reader who has not seen the docs. */
export function meaningsOf(indicators: string[]): string {
  return indicators
    .map(indicatorOf)
    .map(({ label, help }) => `“${label}” is ${help.replace(/^The/, "the")}`)
    .join(" ");
}
