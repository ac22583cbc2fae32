import { quoted } from "../text/words.js";
import { LIMITS } from "./limits.js";
import { invalid } from "./refusal.js";

/** The rules for the name of a study, suite, benchmark, method or entry. */

/** The name as a reader sees it: with composed letters and single spaces, and without invisible marks. */
export function tidyName(name: string): string {
  return name
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, "")
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

/** Equal for two spellings of one person's or team's name: they differ in case, spacing, a letter's form or a final dot. */
export function nameKey(name: string): string {
  // Going through capitals makes ß equal ss, and ı equal i. The dot of İ would stay behind as a mark.
  const folded = tidyName(name).normalize("NFKC").toLowerCase().toUpperCase().toLowerCase();
  return folded
    .replaceAll("i\u0307", "i")
    .replace(/[\u2018\u2019\u02bc]/g, "'")
    .replace(/\.$/, "");
}

/** Why nothing new may have this name, as the end of a sentence about it; undefined if it may. */
export function faultInName(name: string): string | undefined {
  if ([...name].length > LIMITS.nameLength) return `has more than ${LIMITS.nameLength} characters`;
  if ([...name].some((letter) => letter < " " || letter === "\x7f")) return "has a control character";
  // An address cannot hold "." or "..", and a link needs something to show.
  return /^[. ]*$/.test(tidyName(name)) ? "has nothing but dots and spaces" : undefined;
}

/** For what is about to be made. What a database or an archive already holds keeps its name. */
export function checkNewName(name: string, pointer: string): void {
  const fault = faultInName(name);
  if (fault) throw invalid(pointer, `The name ${quoted(name)} ${fault}. Choose another.`);
}
