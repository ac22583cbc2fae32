import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import Fastify from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { ENTRANT_LIMITS } from "../../src/http/entrant-limits.js";
import { dropStalledUploads, paceUploads, Semaphore } from "../../src/http/uploads.js";
import { openApi } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";
import { startUpload } from "../support/uploads.js";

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

test("a body that stalls gets 408 and frees its room, but not one that waits for room or for its answer", async () => {
  const app = Fastify({ bodyLimit: 2 ** 25, forceCloseConnections: true });
  const room = new Semaphore(2 ** 25);
  paceUploads(app, room);
  dropStalledUploads(app, 300);
  app.post("/", (request) => sleep(700, { length: request.body.length }));
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => app.close());
  const headers = { "content-type": "text/plain" };
  const leave = room.claim(2 ** 25, () => {});
  const stalled = startUpload(url, headers, 1_100_000);
  await expect.poll(() => room.waiting.size).toBe(1);
  const patient = startUpload(url, headers, 3_000_000);
  patient.end();
  const small = startUpload(url, { ...headers, "content-length": 100 }, 50);
  expect(await small.answer).toMatchObject({ status: 408, body: { code: "request-timeout" } });
  await sleep(400);
  leave();
  expect(await stalled.answer).toMatchObject({ status: 408, body: { code: "request-timeout" } });
  expect(await patient.answer).toEqual({ status: 200, body: { length: 3_000_000 } });
});

test("a token's unfinished uploads count against it, and hold up nobody else", async () => {
  const api = await openApi({ apiKey: "key" });
  onTestFinished(() => {
    api.app.server.closeAllConnections();
    return api.close();
  });
  const key = { authorization: "Bearer key" };
  const contest = { like: "exact-1", instanceCount: 1, problems: [{ problem: "zdt1" }], secret: true };
  await api.ok("PUT", "/v1/benchmarks/class", contest, key);
  const { token } = await api.ok("POST", "/v1/benchmarks/class/entries/slow/token", undefined, key);
  const headers = { authorization: `Bearer ${token}` };
  const url = await api.app.listen({ host: "127.0.0.1", port: 0 });
  const stall = (bytes) => startUpload(`${url}/v1/problems/zdt1/projections`, headers, bytes);

  const uploads = times(ENTRANT_LIMITS.requests + 3, (index) => stall(index < 6 ? 1_100_000 : 1));
  const refused = [];
  for (const { answer } of uploads) answer.then((refusal) => refusal && refused.push(refusal.body.code));
  await expect.poll(() => refused, { timeout: 10_000 }).toEqual(times(3, () => "too-many-requests"));
  const body = JSON.stringify(unitBox(2)).padEnd(2_000_000);
  expect((await fetch(`${url}/v1/sessions`, { method: "POST", headers: key, body })).status).toBe(201);

  for (const upload of uploads) upload.hangUp();
  await expect.poll(async () => (await api.call("GET", "/v1/token", undefined, headers)).status).toBe(200);
  // Refusals give their turn back too.
  for (let n = 0; n <= ENTRANT_LIMITS.requests; n++)
    expect((await api.call("POST", "/v1/problems/zdt1/projections?typo=1", {}, headers)).status).toBe(400);
});
