import { distance } from "fastest-levenshtein";
import type { FastifyRequest } from "fastify";
import { invalid } from "../api/refusal.js";
import { SUITE_OPTIONS } from "../api/suite-summary.js";
import { NAME_SEPARATOR } from "../studies/summary-options.js";
import { listed, quoted } from "../text/words.js";

/**
 * The one rule for the query of a summary, its exports and its page, as a `preValidation` hook:
 * - An empty parameter is absent, and `methods` and `entries` may be repeated, since a form sends both.
 * - One that resembles an option of any summary, but is not one here, is refused: a figure would be taken without it.
 * - Any other is let through, since clients add their own to get past caches.
 */
export function readQuery(options: object): (request: FastifyRequest) => Promise<void> {
  const known = Object.keys(options);
  const meaningful = [...known, ...Object.keys(SUITE_OPTIONS)].map((option) => option.toLowerCase());
  const isNear = (sent: string): boolean =>
    meaningful.some(
      (option) => sent.startsWith(option.slice(0, 5)) || distance(sent, option) <= (option.length > 5 ? 2 : 0),
    );
  return async (request) => {
    const query = request.query as Record<string, string | string[]>;
    for (const [name, sent] of Object.entries(query)) {
      if (!known.includes(name) && isNear(name.slice(0, 100).toLowerCase()))
        throw invalid(`/${name}`, `There is no parameter ${quoted(name)} here. The options are ${listed(known)}.`);
      const values = [sent].flat().filter((value) => value !== "");
      if (values.length === 0) delete query[name];
      else if (name === "methods" || name === "entries") query[name] = values.join(NAME_SEPARATOR);
    }
  };
}
