import { createHmac, timingSafeEqual } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import { sha256 } from "../sha256.js";
import { setCookie } from "./cookies.js";

/**
 * A trial's _pass_ is in the researcher's link, so that the link opens in a browser and the key need not be printed. It opens
 * that trial's page and files, and nothing else. It follows from the key, so it stays the same as long as that does.
 */

export function passFor(apiKey: string, trial: string): string {
  return createHmac("sha256", apiKey).update(`trial ${trial}`).digest("hex").slice(0, 32);
}

/** The trial whose page or files are at this path. */
export function trialAt(path: string): string | undefined {
  const [, name] = /^(?:\/v1)?\/trials\/([^/]+)/.exec(path) ?? [];
  return name && decodeURIComponent(name);
}

/** The trial whose pass opens this request. A pass in the address goes into a cookie, for the page's links. */
export function trialOpenedBy(request: FastifyRequest, reply: FastifyReply, apiKey: string): string | undefined {
  const route = request.routeOptions.url ?? "";
  const isRead = ["GET", "HEAD"].includes(request.method);
  if (!route.startsWith("/trials/:name") && !(isRead && route.startsWith("/v1/trials/:name"))) return undefined;
  const { name } = request.params as { name: string };
  const pass = passFor(apiKey, name);
  const isPass = (text: unknown): boolean =>
    timingSafeEqual(Buffer.from(sha256(String(text))), Buffer.from(sha256(pass)));
  const cookie = `adm-trial-${sha256(name).slice(0, 8)}`;
  if (route === "/trials/:name" && isPass((request.query as { pass?: unknown }).pass)) {
    setCookie(reply, cookie, pass, `Path=${request.server.publicUrl?.prefix || "/"}`);
    return name;
  }
  const cookies = (request.headers.cookie ?? "").split(";").map((part) => part.trim());
  return cookies.some((part) => part.startsWith(`${cookie}=`) && isPass(part.slice(cookie.length + 1)))
    ? name
    : undefined;
}

/** The page may be on a projector, so a browser is sent on to the same address without the pass. */
export function addressWithoutPass(request: FastifyRequest, reply: FastifyReply): string | undefined {
  const isBrowser = request.headers.accept?.startsWith("text/html");
  return isBrowser && reply.hasHeader("set-cookie") ? request.url.split("?")[0].replace(/^\/+/, "/") : undefined;
}
