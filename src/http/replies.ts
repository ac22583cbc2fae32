import type { FastifyReply } from "fastify";
import { CONTENT_SECURITY_POLICY } from "../pages/layout.js";
import { withPrefixedLinks } from "./public-url.js";

/** Aborted if the client hangs up before it has its answer. */
export function signalOf({ raw }: FastifyReply): AbortSignal {
  if (raw.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  raw.once("close", () => raw.writableEnded || controller.abort());
  return controller.signal;
}

export function sendPage(reply: FastifyReply, page: string, policy = CONTENT_SECURITY_POLICY): FastifyReply {
  return reply
    .type("text/html; charset=utf-8")
    .header("content-security-policy", `${policy}; frame-ancestors 'none'`)
    .header("cache-control", "no-store")
    .send(withPrefixedLinks(page, reply.server.publicUrl?.prefix));
}

/** Sends text that a worker thread has already serialised. */
export function sendText(reply: FastifyReply, type: string, text: string): FastifyReply {
  return reply.type(`${type}; charset=utf-8`).send(text);
}

export function sendJson(reply: FastifyReply, json: string): FastifyReply {
  return sendText(reply, "application/json", json);
}
