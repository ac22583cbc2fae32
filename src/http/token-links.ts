import type { FastifyInstance, RouteOptions } from "fastify";
import { type Entrant, refusalOf } from "../benchmarks/entrants.js";
import type { Tables } from "../store/store.js";
import { withoutPrefix } from "./public-url.js";
import { trialAt } from "./trial-pass.js";

/** A link to a path on this server. Users' text cannot match, since its `<` and `"` are escaped. */
const LINK = /<a\s[^>]*?\bhref="(\/(?!\/)[^"?#]*)[^>]*>(.*?)<\/a>/gs;

/**
 * In every page that is sent to a contest's token or a trial's pass, turns the links that it cannot open into plain text.
 * Call it before adding routes.
 */
export function hideClosedLinks(app: FastifyInstance, tables: Tables): void {
  const routes: { pattern: RegExp; options: RouteOptions }[] = [];
  // A later hook may still give a route its scope, so that is read only when it is needed.
  app.addHook("onRoute", (options) => {
    const pattern = new RegExp(`^${options.url.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`);
    if ([options.method].flat().includes("GET")) routes.push({ pattern, options });
  });

  const opens = (entrant: Entrant, path: string): boolean =>
    routes.some(({ pattern, options }) => {
      const match = pattern.exec(path);
      const target = Object.entries(match?.groups ?? {}).map(([name, text]) => [name, decodeURIComponent(text)]);
      return match !== null && !refusalOf(tables, entrant, options.config?.token, Object.fromEntries(target));
    });

  app.addHook("onSend", ({ entrant, passedTrial }, reply, payload, done) => {
    const isPage =
      (entrant || passedTrial) &&
      typeof payload === "string" &&
      String(reply.getHeader("content-type")).includes("html");
    if (!isPage) return done(null, payload);
    const pathOf = (href: string): string => withoutPrefix(href.replaceAll("&#39;", "'"), app.publicUrl?.prefix ?? "");
    const isOpen = (path: string): boolean => (entrant ? opens(entrant, path) : trialAt(path) === passedTrial);
    done(
      null,
      payload.replace(LINK, (link, href: string, text: string) =>
        isOpen(pathOf(href)) ? link : `<span>${text}</span>`,
      ),
    );
  });
}
