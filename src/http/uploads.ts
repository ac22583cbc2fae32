import type { FastifyInstance } from "fastify";
import { LIMITS } from "../api/limits.js";
import { Refusal } from "../api/refusal.js";
import { countedBody } from "./counted-body.js";
import { refuseAndHangUp } from "./errors.js";

/** A body up to this size never waits. */
const FREE_BYTES = 2 ** 20;
/** How often a body that is on its way is checked for progress, in ms. */
const STALL = 15_000;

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

/**
 * Keeps the large bodies in memory within a bound: the rest stay with their clients until there is room. An entrant's
 * bodies are bounded by the token's limits instead, so they never take that room from others.
 */
export function paceUploads(app: FastifyInstance, room = new Semaphore(4 * LIMITS.bodyBytes)): void {
  app.addHook("preParsing", ({ headers, entrant }, reply, payload, done) => {
    const declared = Number(headers["content-length"] ?? (headers["transfer-encoding"] ? LIMITS.bodyBytes : 0));
    if (entrant || !(declared > FREE_BYTES && declared <= LIMITS.bodyBytes)) return done(null, payload);
    const paced = countedBody(payload, ({ before, after }, pass) => {
      if (before > FREE_BYTES || after <= FREE_BYTES || reply.raw.destroyed) pass();
      else reply.raw.once("close", room.claim(declared, pass));
    });
    done(null, paced);
  });
}

/** Answers 408 and hangs up when a body stops arriving, so that it frees its memory and its turn. */
export function dropStalledUploads(app: FastifyInstance, interval = STALL): void {
  app.addHook("preParsing", ({ raw, headers }, reply, payload, done) => {
    if (!headers["transfer-encoding"] && !headers["content-length"]) return done(null, payload);
    let bytesBefore: number | undefined = raw.socket.bytesRead;
    const timer = setInterval(() => {
      if (raw.complete || raw.destroyed || reply.raw.headersSent) return clearInterval(timer);
      // Unread bytes show that the server is holding the body back, which is not the client's fault.
      const bytes = raw.readableLength > 0 ? undefined : raw.socket.bytesRead;
      if (bytes !== undefined && bytes === bytesBefore) {
        const detail = `No more of the body arrived for ${interval / 1000} seconds. Send the same request again.`;
        refuseAndHangUp(raw.socket, new Refusal(408, "request-timeout", detail));
      }
      bytesBefore = bytes;
    }, interval).unref();
    reply.raw.once("close", () => clearInterval(timer));
    done(null, payload);
  });
}
