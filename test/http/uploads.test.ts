import { Readable } from "node:stream";
import Fastify from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { paceUploads, Semaphore } from "../../src/http/uploads.js";

test("claims enter in order as bytes come free, and one that is withdrawn holds up nobody", () => {
  const room = new Semaphore(10);
  const entered = [];
  const [a, b, , d] = [6, 6, 3, 7].map((bytes, index) => room.claim(bytes, () => entered.push("abcd"[index])));
  expect(entered).toEqual(["a"]);
  b();
  expect(entered).toEqual(["a", "c"]);
  a();
  expect(entered).toEqual(["a", "c", "d"]);
  d();
  room.claim(8, () => entered.push("e"));
  expect(entered).toHaveLength(3);
});

test("a large body waits for room, with or without a length, while a small one passes", async () => {
  const app = Fastify({ bodyLimit: 2 ** 25, forceCloseConnections: true });
  const room = new Semaphore(2 ** 25);
  paceUploads(app, room);
  app.post("/", (request) => String(request.body.length));
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => app.close());
  const answers = [];
  const post = async (body) => {
    const response = await fetch(url, {
      method: "POST",
      body,
      duplex: "half",
      headers: { "content-type": "text/plain" },
    });
    answers.push(await response.text());
  };
  const leave = room.claim(2 ** 25, () => {});
  const large = "x".repeat(1_500_000);
  const waiting = [post(large), post(Readable.from([Buffer.from(large)]))];
  await expect.poll(() => room.waiting.size).toBe(2);
  await post("small");
  expect(answers).toEqual(["5"]);
  leave();
  await Promise.all(waiting);
  expect(answers).toEqual(["5", "1500000", "1500000"]);
  await expect.poll(() => room.free).toBe(2 ** 25);
});
