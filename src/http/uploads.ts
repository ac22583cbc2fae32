import type { FastifyInstance } from "fastify";
import { LIMITS } from "../api/limits.js";
import { countedBody } from "./counted-body.js";

/** A body up to this size never waits. */
const FREE_BYTES = 2 ** 20;

/** Lets in claims on a number of bytes, in the order that they came, as far as they fit. */
export class Semaphore {
  private readonly waiting = new Set<{ bytes: number; enter(): void }>();

  constructor(private free: number) {}

  /** Calls `enter` when the bytes are free. Returns the function that gives them back, or withdraws the claim. */
  claim(bytes: number, enter: () => void): () => void {
    const claim = { bytes, enter };
    this.waiting.add(claim);
    this.admit();
    return () => {
      if (!this.waiting.delete(claim)) this.free += bytes;
      this.admit();
    };
  }

  private admit(): void {
    for (const claim of this.waiting) {
      if (claim.bytes > this.free) return;
      this.waiting.delete(claim);
      this.free -= claim.bytes;
      claim.enter();
    }
  }
}

/** Keeps the large bodies in memory within a bound: the rest stay with their clients until there is room. */
export function paceUploads(app: FastifyInstance, room = new Semaphore(4 * LIMITS.bodyBytes)): void {
  app.addHook("preParsing", ({ headers }, reply, payload, done) => {
    const declared = Number(headers["content-length"] ?? (headers["transfer-encoding"] ? LIMITS.bodyBytes : 0));
    if (!(declared > FREE_BYTES && declared <= LIMITS.bodyBytes)) return done(null, payload);
    const paced = countedBody(payload, ({ before, after }, pass) => {
      if (before > FREE_BYTES || after <= FREE_BYTES || reply.raw.destroyed) pass();
      else reply.raw.once("close", room.claim(declared, pass));
    });
    done(null, paced);
  });
}
