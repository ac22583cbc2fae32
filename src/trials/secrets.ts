import { randomInt } from "node:crypto";

/** By this the server knows a participant's token from a key. */
export const PARTICIPANT_PREFIX = "adm_participant_";

/** By this a route knows a trial's run from a benchmark's. */
export const RUN_PREFIX = "trial-";

/** No two look alike, and without vowels a code spells no word. */
const LETTERS = "bcdfghjkmnpqrstvwxz23456789";

/** A code to read from a slide. Twelve letters have 57 bits. The first is no digit, so a spreadsheet keeps it as text. */
export function newCode(length = 12): string {
  return Array.from(
    { length },
    (_, index) => LETTERS[randomInt(index === 0 ? LETTERS.indexOf("2") : LETTERS.length)],
  ).join("");
}

/** A code as people type it: in either case, and perhaps with spaces, dashes or the full stop of a sentence. */
export function tidyCode(typed: string): string {
  return typed.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function newSeed(): number {
  return randomInt(2 ** 31);
}
