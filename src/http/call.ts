import type { FastifyReply } from "fastify";
import type { Call } from "../sessions/service.js";
import { rawBody } from "./bodies.js";
import { signalOf } from "./replies.js";

/** What a service needs of the request that `reply` answers. */
export function callOf(reply: FastifyReply): Call {
  return { raw: rawBody(reply.request), signal: signalOf(reply) };
}
