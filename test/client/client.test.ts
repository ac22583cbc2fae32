import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "../../src/client/client.js";

/** `handle` gets each response but those for the health, with its number from 1. */
async function mock(handle, { isHealthy = true, prefix = "", patience = 5000 } = {}) {
  const seen = [];
  const server = createServer(async (request, response) => {
    if (request.url === `${prefix}/health`) return isHealthy && response.end("{}");
    seen.push(`${request.method} ${request.url} ${Buffer.concat(await request.toArray())}`);
    handle(response, seen.length);
  });
  onTestFinished(() => server.close().closeAllConnections());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { seen, client: new Client({ url: `http://127.0.0.1:${server.address().port}${prefix}/` }, patience) };
}

test("a proxy's 502 and 504 are retried with the same request, under a sub-path", async () => {
  const { client, seen } = await mock((response, n) => response.writeHead([502, 504, 200][n - 1]).end(`${n}`), {
    prefix: "/lab/adm",
  });
  expect(await client.json("PUT", "/v1/studies/a", { seed: 1 })).toBe(3);
  expect(seen).toEqual(Array(3).fill('PUT /lab/adm/v1/studies/a {"seed":1}'));
});

test("a refusal is not retried, and gives its detail", async () => {
  const { client, seen } = await mock((response) =>
    response.writeHead(409, { "content-type": "application/problem+json" }).end('{"detail": "It exists."}'),
  );
  await expect(client.json("PUT", "/v1/studies/a")).rejects.toMatchObject({ message: "It exists.", status: 409 });
  expect(seen).toHaveLength(1);
});

test.each([
  ["is silent", () => {}],
  ["falls silent midway", (response) => response.write("[1,")],
  ["is cut midway", (response) => response.write("[1,", () => response.destroy())],
])("a request whose connection %s is sent again", async (_, fault) => {
  const { client } = await mock((response, n) => (n === 1 ? fault(response) : response.end("7")), { patience: 200 });
  expect(await client.json("GET", "/v1/studies")).toBe(7);
});

test("a report that outlasts the client's patience is asked for again, with more patience", async () => {
  const { client } = await mock((response) => setTimeout(() => response.end("report"), 300), { patience: 150 });
  expect(await client.text("GET", "/v1/studies/a/report.html")).toBe("report");
});

test("a server that answers nothing, not even for its health, is given up", async () => {
  const { client } = await mock(() => {}, { isHealthy: false, patience: 30 });
  await expect(client.json("GET", "/v1/studies")).rejects.toThrow("takes connections, but does not answer");
});
