import type { FastifyInstance, FastifyRequest } from "fastify";

/** Where visitors find a server that stands behind a proxy. */
export interface PublicUrl {
  origin: string;
  /** The sub-path, such as `/adm`, or nothing. It never ends in a slash. */
  prefix: string;
}

declare module "fastify" {
  interface FastifyInstance {
    publicUrl: PublicUrl | undefined;
  }
}

/**
 * How the server's paths begin. Under such a sub-path, a request with the prefix would look like one without. The sub-paths
 * `/benchmarks`, `/trials` and `/join` are allowed all the same, though those pages then need a proxy that keeps the prefix.
 */
export const OWN_PATHS = ["v1", "docs", "sessions", "studies", "suites", "health", "metrics", "openapi.json"];

/** Throws a RangeError that says what is wrong with the text. */
export function parsePublicUrl(text: string): PublicUrl {
  if (!/^\s*https?:\/\/[^/]/i.test(text) || !URL.canParse(text))
    throw new RangeError("It must be a whole http:// or https:// address, such as https://lab.example/adm.");
  const { origin, pathname, username, password, search, hash } = new URL(text);
  if (username || password || search || hash)
    throw new RangeError("It may have a host, a port and a path, but no user, password, query or fragment.");
  const prefix = pathname.replace(/\/+$/, "");
  // These need no escaping in a page, a header or a pasted command, and no proxy rewrites them.
  if (!/^(\/[\w.~-]+)*$/.test(prefix))
    throw new RangeError("Its path may hold only ASCII letters, digits and . _ ~ - between single slashes.");
  const [, first = ""] = prefix.split("/");
  if (OWN_PATHS.includes(first))
    throw new RangeError(`Its path may not begin with /${first}, which the server uses itself.`);
  return { origin, prefix };
}

/** The address as the routes know it. Some proxies take the prefix off, and some leave it on. */
export function withoutPrefix(url: string, prefix: string): string {
  if (!url.startsWith(prefix)) return url;
  const rest = url.slice(prefix.length);
  if (rest.startsWith("/")) return rest;
  return rest === "" || rest.startsWith("?") ? `/${rest}` : url;
}

/** A tag up to the start of its root-relative address. Users' text cannot match, since its `<` and `"` are escaped. */
const BEFORE_ADDRESS = /<(?:a|form)(?:\s+[\w-]+(?:="[^"]*")?)*?\s+(?:href|action)="(?=\/(?!\/))/g;

/** Pages are written as if the server were at the root. */
export function withPrefixedLinks(page: string, prefix = ""): string {
  return prefix ? page.replace(BEFORE_ADDRESS, (start) => start + prefix) : page;
}

/** The address to offer in commands and documents, with no slash at its end. */
export function addressOf({ origin, prefix }: PublicUrl): string {
  return origin + prefix;
}

/** Lets routes and replies know the address, and puts its prefix on `Location`. Call it before adding routes. */
export function publishAt(app: FastifyInstance, publicUrl: PublicUrl | undefined): void {
  app.decorate("publicUrl", publicUrl);
  if (!publicUrl?.prefix) return;
  app.addHook("onSend", (_request, reply, payload, done) => {
    const location = reply.getHeader("location");
    if (typeof location === "string" && location.startsWith("/")) reply.header("location", publicUrl.prefix + location);
    done(null, payload);
  });
}

/** Where the sender of a request found this server, with no slash at its end. */
export function serverAddress({ server, protocol, host }: FastifyRequest): string {
  return server.publicUrl ? addressOf(server.publicUrl) : `${protocol}://${host}`;
}
