import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type { FastifyReply } from "fastify";
import type { Notice } from "../api/sessions.js";
import type { History, Listing } from "../history/service.js";
import { sessionView } from "../history/views.js";
import type { StoredSession } from "../store/sessions.js";

/** Other requests get their turn after this many bytes of an answer, which take a few milliseconds to make. */
const SLICE_BYTES = 2 ** 17;

/** A session, however large the variables of its best solution are. */
export function sendSession(
  reply: FastifyReply,
  history: History,
  session: StoredSession,
  warnings: Notice[] = [],
): FastifyReply {
  if (!session.standing.omitsLargeFields) return reply.send(sessionView(session, warnings));
  return sendListing(
    reply,
    history.listing(session, (listings) => listings.whole(warnings)),
  );
}

/**
 * Sends JSON as fast as the client takes it. An answer of one slice goes whole, with its length. If a longer one fails
 * midway the connection is cut, so that the client cannot take the part for the whole.
 */
export function sendListing(reply: FastifyReply, { pieces, check }: Listing): FastifyReply {
  const rest = pieces[Symbol.iterator]();
  let isDone = false;
  const slice = (): Buffer => {
    check();
    const parts: Uint8Array[] = [];
    let text = "";
    for (let size = 0; size < SLICE_BYTES && !isDone; ) {
      const piece = rest.next();
      if (piece.done) isDone = true;
      else {
        size += piece.value.length;
        if (typeof piece.value === "string") text += piece.value;
        else {
          parts.push(Buffer.from(text), piece.value);
          text = "";
        }
      }
    }
    return Buffer.concat([...parts, Buffer.from(text)]);
  };
  const first = slice();
  async function* slices(): AsyncIterable<Buffer> {
    yield first;
    while (!isDone) {
      await setImmediate();
      yield slice();
    }
  }
  return reply
    .type("application/json; charset=utf-8")
    .send(isDone ? first : Readable.from(slices(), { objectMode: false }));
}
