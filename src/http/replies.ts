import type { FastifyReply } from "fastify";
import { CONTENT_SECURITY_POLICY } from "../pages/layout.js";

export function sendPage(reply: FastifyReply, page: string): FastifyReply {
  return reply
    .type("text/html; charset=utf-8")
    .header("content-security-policy", `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`)
    .header("cache-control", "no-store")
    .send(page);
}

/** Sends text that a worker thread has already serialised. */
export function sendText(reply: FastifyReply, type: string, text: string): FastifyReply {
  return reply.type(`${type}; charset=utf-8`).send(text);
}
