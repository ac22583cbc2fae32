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
 * Keeps one entrant from taking the server: their requests are small, and are worked on one at a time, so they hold at
 * most one thread. Call it before adding routes.
 */
export function limitEntrants(app: FastifyInstance): void {
  const queues = new Map<string, Queue>();

  // A turn lasts as long as the handler, and not the connection: hanging up must not free a place while work goes on.
  app.addHook("onRoute", (route) => {
    const { handler, config } = route;
    if (!config?.token) return;
    route.handler = function (request, reply) {
      if (!request.entrant) return handler.call(this, request, reply);
      const name = JSON.stringify([request.entrant.benchmark, request.entrant.entry]);
      const queue = queues.get(name) ?? new Queue();
      queues.set(name, queue);
      return queue.add(() => (reply.raw.destroyed ? Promise.reject(dropped()) : handler.call(this, request, reply)));
    };
  });

  app.addHook("preParsing", (request, _reply, payload, done) => {
    const { entrant, headers } = request;
    if (!entrant) return done(null, payload);
    if (Number(headers["content-length"]) > bodyLimit(request)) return done(tooLarge(request));
    if (!headers["transfer-encoding"]) return done(null, payload);
    const limited = countedBody(payload, ({ after }, pass) =>
      pass(after > bodyLimit(request) ? tooLarge(request) : undefined),
    );
    done(null, limited);
  });
}

/** Runs tasks one after another, and refuses more than a few. */
class Queue {
  private size = 0;
  private last: Promise<unknown> = Promise.resolve();

  add(task: () => unknown): Promise<unknown> {
    if (this.size >= ENTRANT_LIMITS.requests) {
      const fact = `A token may have ${ENTRANT_LIMITS.requests} requests under way.`;
      throw new Refusal(
        503,
        "too-many-requests",
        `${fact} Send the same request again shortly, and use fewer workers.`,
      );
    }
    this.size++;
    const result = this.last.then(task).finally(() => this.size--);
    this.last = result.then(ignore, ignore);
    return result;
  }
}

function ignore(): void {}

function bodyLimit({ routeOptions }: FastifyRequest): number {
  return routeOptions.config.takesBatches ? ENTRANT_LIMITS.batchBytes : ENTRANT_LIMITS.bodyBytes;
}

function tooLarge(request: FastifyRequest): Refusal {
  const limit = `with a contest's token, the limit here is ${grouped(bodyLimit(request) / 2 ** 10)} KiB`;
  return new Refusal(413, "limit-exceeded", `The body is too large: ${limit}. Send fewer rows or attributes.`);
}
