import { invalid } from "../api/refusal.js";

/**
 * Reads JSON. Python's bare NaN and Infinity become an infinite number, so that validation refuses them by their
 * row and objective, and not by their position in the text.
 */
export function parseJson(text: string, what = "The body"): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      const json = /^%7B/i.test(text) ? decodeURIComponent(text.replace(/=$/, "").replaceAll("+", " ")) : text;
      return JSON.parse(json.replace(/\b(?:NaN|Infinity|Inf)\b(?=\s*[,\]}])/g, "1e999"));
    } catch {
      const hint = /^\s*[{[]/.test(text) ? "" : " To send a table, set the header Content-Type: text/csv.";
      throw invalid("", `${what} is not valid JSON: ${(error as Error).message}.${hint}`, "invalid-json");
    }
  }
}
