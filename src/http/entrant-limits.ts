import type { FastifyInstance, FastifyRequest } from "fastify";
import { Refusal } from "../api/refusal.js";
import { grouped } from "../text/words.js";
import { dropped } from "../work/work.js";
import { countedBody } from "./counted-body.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Whether a body holds up to 1,000 points, and not just the five that a person sees. */
    takesBatches?: boolean;
  }
}

export const ENTRANT_LIMITS = { requests: 32, bodyBytes: 64 * 2 ** 10, batchBytes: 2 * 2 ** 20 } as const;

/**
 * Keeps one entrant from taking the server: their requests are few and small, and are worked on one at a time, so they
 * hold at most one thread. Call it before adding routes.
 */
export function limitEntrants(app: FastifyInstance): void {
  const queues = new Map<string, Queue>();
  const queueOf = ({ entrant }: FastifyRequest): Queue | undefined => {
    if (!entrant) return undefined;
    const key = JSON.stringify([entrant.benchmark, entrant.entry]);
    if (!queues.has(key)) queues.set(key, new Queue());
    return queues.get(key);
  };

  app.addHook("preParsing", (request, reply, payload, done) => {
    const queue = queueOf(request);
    if (!queue) return done(null, payload);
    const { headers } = request;
    if (Number(headers["content-length"]) > bodyLimit(request)) return done(tooLarge(request));
    if (!queue.admit(request)) return done(tooMany());
    reply.raw.once("close", () => queue.withdraw(request));
    if (!headers["transfer-encoding"]) return done(null, payload);
    const limited = countedBody(payload, ({ after }, pass) =>
      pass(after > bodyLimit(request) ? tooLarge(request) : undefined),
    );
    done(null, limited);
  });

  // A pipelined request whose connection breaks gets no "close".
  app.addHook("onError", (request, _reply, _error, done) => {
    queueOf(request)?.withdraw(request);
    done();
  });

  app.addHook("onRoute", (route) => {
    const { handler, config } = route;
    if (!config?.token) return;
    route.handler = function (request, reply) {
      const queue = queueOf(request);
      if (!queue) return handler.call(this, request, reply);
      return queue.run(request, () =>
        reply.raw.destroyed ? Promise.reject(dropped()) : handler.call(this, request, reply),
      );
    };
  });
}

/** One token's requests. Each counts from its first byte until its handler ends, even if the client hangs up before. */
class Queue {
  private readonly arriving = new Set<FastifyRequest>();
  private handling = 0;
  private last: Promise<unknown> = Promise.resolve();

  /** Returns whether there was room. */
  admit(request: FastifyRequest): boolean {
    const hasRoom = this.arriving.size + this.handling < ENTRANT_LIMITS.requests;
    if (hasRoom) this.arriving.add(request);
    return hasRoom;
  }

  /** Forgets a request that has not reached its handler. */
  withdraw(request: FastifyRequest): void {
    this.arriving.delete(request);
  }

  /** Runs the handler once the earlier ones have ended. */
  run(request: FastifyRequest, handler: () => unknown): Promise<unknown> {
    this.withdraw(request);
    this.handling++;
    const result = this.last.then(handler).finally(() => this.handling--);
    this.last = result.then(ignore, ignore);
    return result;
  }
}

function ignore(): void {}

function bodyLimit({ routeOptions }: FastifyRequest): number {
  return routeOptions.config.takesBatches ? ENTRANT_LIMITS.batchBytes : ENTRANT_LIMITS.bodyBytes;
}

function tooMany(): Refusal {
  const fact = `A token may have ${ENTRANT_LIMITS.requests} requests under way.`;
  return new Refusal(503, "too-many-requests", `${fact} Send the same request again shortly, and use fewer workers.`);
}

function tooLarge(request: FastifyRequest): Refusal {
  const limit = `with a contest's token, the limit here is ${grouped(bodyLimit(request) / 2 ** 10)} KiB`;
  return new Refusal(413, "limit-exceeded", `The body is too large: ${limit}. Send fewer rows or attributes.`);
}
