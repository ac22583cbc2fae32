import { invalid } from "../api/refusal.js";
import { prescan } from "./prescan.js";

/** Reads JSON, also where it was encoded as a form. What no legal body can hold is refused before it is parsed. */
export function parseJson(text: string, what = "The body"): unknown {
  const json = prescan(fromForm(text));
  try {
    return JSON.parse(json);
  } catch (error) {
    const hint = /^\s*[{[]/.test(json) ? "" : " To send a table, set the header Content-Type: text/csv.";
    throw invalid("", `${what} is not valid JSON: ${(error as Error).message}.${hint}`, "invalid-json");
  }
}

function fromForm(text: string): string {
  if (!/^%7B/i.test(text)) return text;
  try {
    // In bytes, since replacing millions of plus signs in a string takes gigabytes.
    const spaced = Buffer.from(text.replace(/=$/, "")).map((byte) => (byte === 0x2b ? 0x20 : byte));
    return decodeURIComponent(spaced.toString());
  } catch {
    return text;
  }
}
