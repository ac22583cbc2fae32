import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import type { FastifyInstance } from "fastify";
import { Refusal } from "../api/refusal.js";
import type { Entrant, Scope, Target } from "../benchmarks/entrants.js";
import { entrantWith, refusalOf } from "../benchmarks/entrants.js";
import { TOKEN_PREFIX } from "../benchmarks/secrets.js";
import type { Tables } from "../store/store.js";
import { quoted } from "../text/words.js";
import { PARTICIPANT_PREFIX } from "../trials/secrets.js";
import { limitEntrants } from "./entrant-limits.js";
import type { PublicUrl } from "./public-url.js";
import { addressWithoutPass, passFor, trialOpenedBy } from "./trial-pass.js";

declare module "fastify" {
  interface FastifyInstance {
    hasKey: boolean;
    /** Whether other machines may reach a server that has no key. */
    isUnguarded: boolean;
    /** Undefined on a server with no key, whose pages need none. */
    trialPass(trial: string): string | undefined;
  }
  interface FastifyRequest {
    /** Who asks, if the request has a contest's token in place of the key. */
    entrant?: Entrant;
    /** The trial whose pass the request has in place of the key. */
    passedTrial?: string;
  }
  interface FastifyContextConfig {
    /** When a contest's token opens the route. Without this it never does. */
    token?: Scope;
    /** Whether the route needs no key, since it checks a join code or a participant's token itself. */
    isForParticipants?: boolean;
  }
}

const NO_KEY =
  'This server needs its API key. Send the header "Authorization: Bearer <key>", or give it as the password in a browser. adm study reads ADM_API_KEY.';
const UNKNOWN_TOKEN = "This token is mistyped, or has been revoked. Ask the contest's organiser for a new one.";

export interface AccessOptions {
  apiKey?: string;
  /** The operator has said that a server with no key may be reached from other machines. */
  open?: boolean;
  /** Further names that the server goes by, such as a proxy's. */
  allowedHosts?: string[];
  publicUrl?: PublicUrl;
  /** Where the server listens. */
  host?: string;
}

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[|\]$/g, "");
  return name === "localhost" || name === "::1" || (isIP(name) === 4 && name.startsWith("127."));
}

export function isUnguarded({ apiKey, open, host, allowedHosts = [], publicUrl }: AccessOptions): boolean {
  const names = [
    ...allowedHosts,
    ...(publicUrl ? [new URL(publicUrl.origin).hostname] : []),
    ...(open ? [host ?? ""] : []),
  ];
  return !apiKey && !names.every(isLoopback);
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

export function keyIn(authorization = ""): string {
  const [, scheme = "", credentials = ""] = /^(\S+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === "bearer") return credentials.trim();
  return scheme.toLowerCase() === "basic"
    ? Buffer.from(credentials, "base64")
        .toString()
        .replace(/^[^:]*:/, "")
    : "";
}

function parsed(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}

/** Checks the key or token, and keeps other sites' pages from driving the server through a visitor's browser. */
export function guardAccess(app: FastifyInstance, tables: Tables, options: AccessOptions): void {
  const { apiKey, open, allowedHosts = [], publicUrl } = options;
  const keyDigest = apiKey ? digest(apiKey) : undefined;
  const allowed = new Set(allowedHosts.map((name) => name.toLowerCase()));
  const publicName = publicUrl && new URL(publicUrl.origin).hostname;
  // A page can point its own domain at this server, but it cannot own an IP address or a name with no dot.
  const isOwnName = (name: string): boolean =>
    isLoopback(name) ||
    name === publicName ||
    allowed.has(name) ||
    (open === true && (isIP(name) === 4 || !name.includes(".")));

  app.decorate("hasKey", keyDigest !== undefined);
  app.decorate("isUnguarded", isUnguarded(options));
  app.decorate("trialPass", (trial: string) => (apiKey ? passFor(apiKey, trial) : undefined));
  app.decorateRequest("entrant");
  app.decorateRequest("passedTrial");
  limitEntrants(app);

  // Nearly every request has the same Host, and parsing it shows in a profile.
  let last: { host?: string; url?: URL } = {};

  app.addHook("onRequest", (request, reply, done) => {
    const { host = "localhost", origin, authorization } = request.headers;
    reply.header("x-content-type-options", "nosniff");
    if (request.routeOptions.url === "/health") return done();
    if (host !== last.host) last = { host, url: parsed(`http://${host}`) };
    const target = last.url;
    if (!keyDigest && !(target && isOwnName(target.hostname))) {
      const advice = "Use the address that the server printed, or start it with an API key or with --allow-host.";
      return done(
        new Refusal(403, "foreign-host", `This server does not answer to the name ${quoted(host)}. ${advice}`),
      );
    }
    // With a key too: a browser that has been given the password sends it for any page that asks.
    const from = origin === undefined ? undefined : parsed(origin);
    const isOwnPage =
      from && (from.host === target?.host || from.origin === publicUrl?.origin || allowed.has(from.hostname));
    if (origin !== undefined && !isOwnPage) {
      return done(
        new Refusal(
          403,
          "foreign-origin",
          `Pages from ${quoted(origin)} may not use this server. Behind a proxy, give its address with --public-url, or its name with --allow-host.`,
        ),
      );
    }
    if (request.routeOptions.config.isForParticipants) return done();
    const sent = keyIn(authorization);
    if (sent.startsWith(PARTICIPANT_PREFIX))
      return done(
        new Refusal(
          403,
          "forbidden",
          "A participant's token opens only that person's own steps, under /v1/participant.",
        ),
      );
    if (!keyDigest || timingSafeEqual(digest(sent), keyDigest)) return done();
    request.passedTrial = trialOpenedBy(request, reply, apiKey as string);
    if (request.passedTrial !== undefined) {
      const address = addressWithoutPass(request, reply);
      return address ? void reply.redirect(address, 303) : done();
    }
    request.entrant = entrantWith(tables, sent);
    if (request.entrant)
      return done(refusalOf(tables, request.entrant, request.routeOptions.config.token, request.params as Target));
    reply.header("www-authenticate", ['Basic realm="adm", charset="UTF-8"', 'Bearer realm="adm"']);
    return done(new Refusal(401, "unauthorized", sent.startsWith(TOKEN_PREFIX) ? UNKNOWN_TOKEN : NO_KEY));
  });
}
