import { ROUNDING } from "../adm/space.js";
import type { Settings } from "../api/settings.js";

/** What stays the same throughout a run. */
export interface Setup {
  settings: Settings;
  optimumScore?: number;
}

/** A share of the optimum within this of the target reaches it: an optimum's own share may round to just under 1. */
export function reaches(relativeValue: number | undefined, target: number): boolean {
  return relativeValue !== undefined && relativeValue >= target - ROUNDING;
}
