import type { Readable } from "node:stream";
import { Transform } from "node:stream";

/**
 * A request's body, whose chunks each wait until `check` calls `pass`. `before` and `after` count the bytes received
 * without the chunk and with it. An error ends the body.
 */
export function countedBody(
  payload: Readable,
  check: (bytes: { before: number; after: number }, pass: (error?: Error) => void) => void,
): Readable {
  let received = 0;
  const body = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      const before = received;
      received += chunk.length;
      check({ before, after: received }, (error) => done(error, chunk));
    },
  });
  payload.on("error", (error) => body.destroy(error));
  // The parser stops listening once it has refused a body.
  body.on("error", () => undefined);
  return payload.pipe(body);
}
