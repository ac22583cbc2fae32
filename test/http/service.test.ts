import { connect } from "node:net";
import { describe, expect, test } from "vitest";
import * as sessionExamples from "../../src/http/examples.js";
import * as studyExamples from "../../src/http/study-examples.js";
import { document, expectToFit, openApi, playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";

const examples = { ...sessionExamples, ...studyExamples };
const api = useApi();
const operations = Object.values(document.paths).flatMap(Object.values);

describe("the OpenAPI document", () => {
  test("is current: `npm run openapi` rewrites it", async () =>
    expect(await api.get("/openapi.json")).toEqual(document));

  test("has nothing that client generators trip on", () => {
    expect(document.openapi).toBe("3.0.3");
    expect(JSON.stringify(document)).not.toMatch(
      /"(oneOf|anyOf|allOf|nullable|default|x-[\w-]+)":|def-\d|"exclusiveM\w+":[-\d]/,
    );
    for (const [name, schema] of Object.entries(document.components.schemas)) {
      if (schema.type === "object") expect(schema.additionalProperties, name).toBe(!name.endsWith("Request"));
      expect(JSON.stringify(schema.properties ?? {}), name).not.toMatch(/"type":"object"|"enum"/);
    }
  });

  test("describes every operation, with examples that fit their schemas", () => {
    for (const { operationId, tags, description, requestBody, responses } of operations) {
      expect([operationId, tags[0], description]).toEqual([expect.any(String), expect.any(String), expect.any(String)]);
      const successes = Object.entries(responses).filter(([status]) => status < 300);
      for (const { content = {} } of [requestBody ?? {}, ...successes.map(([, response]) => response)]) {
        for (const { schema, example } of Object.values(content)) {
          expect(example, operationId).toBeDefined();
          if (schema.$ref) expectToFit(schema, example);
        }
      }
    }
  });

  test("has examples that really happen", async () => {
    const like = (actual, example) =>
      expectNear({ ...actual, id: example.id, createdAt: example.createdAt, version: example.version }, example);
    const opened = await api.open(examples.sessionRequest);
    const path = `/v1/sessions/${opened.id}`;
    like(opened, examples.openedSession);
    like(await api.send(opened, examples.iterationRequest.solutions), examples.session);
    like((await api.get(`${path}/iterations`)).iterations[0], examples.iteration);
    like(await api.get(`${path}/region?limit=1`), examples.region);
    like(await api.ok("POST", `${path}/rankings`, examples.rankingRequest), examples.ranking);
    like(await api.ok("PUT", "/v1/studies/first", examples.studyRequest), examples.study);
    await playRun(api, "first", "mine", 1, [examples.iterationRequest.solutions]);
    const summary = await api.get("/v1/studies/first/summary");
    // The example need not show every indicator, so that adding one leaves it alone.
    const shown = Object.keys(examples.summary.methods[0]).map((field) => [field, summary.methods[0][field]]);
    like({ ...summary, methods: [Object.fromEntries(shown)] }, examples.summary);
  });

  test("has a reference page that loads only from the server", async () => {
    const page = await api.get("/docs");
    const addresses = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(
      ([, address]) => new URL(address, "http://localhost/docs"),
    );
    expect(addresses.length).toBeGreaterThan(2);
    for (const { host, pathname } of addresses)
      expect([host, (await api.call("GET", pathname)).status]).toEqual(["localhost", 200]);
  });
});

describe("the framework's own failures are problem+json", () => {
  test.each([
    ["GET", "/v1/nothing", 404, /no route/],
    ["POST", "/v1/sessions/x/iterations/1", 405, /takes PUT, not POST/],
    ["GET", "/v1/sessions/%E0%A4%A", 400, /malformed/],
    ["GET", "/v1/sessions?limit=5.7", 400, /limit must be a whole number/],
    ["GET", "/v1/sessions?limt=5", 400, /Did you mean "limit"/],
    ["PUT", "/v1/sessions/x/iterations/0", 400, /at least 1/],
    ["GET", `/v1/studies/${"a".repeat(500)}`, 400, /limit is 100 characters/],
  ])("%s %s", async (method, url, status, detail) => {
    expect(await api.call(method, url)).toMatchObject({
      type: "application/problem+json",
      body: { status, detail: expect.stringMatching(detail) },
    });
  });

  test("even for what is not HTTP", async () => {
    const own = await openApi();
    await own.app.listen({ host: "127.0.0.1", port: 0 });
    const socket = connect(own.app.server.address().port, "127.0.0.1").end("hello\r\n\r\n");
    expect(Buffer.concat(await socket.toArray()).toString()).toMatch(
      /^HTTP\/1.1 400.*problem\+json.*"code":"malformed-request"/s,
    );
    await own.close();
  });
});

test("/metrics counts requests by route, and iterations without their retries", async () => {
  const own = await openApi();
  const session = await own.open();
  for (const _ of [1, 2]) await own.send(session, [[0.4, 0.6]]);
  const metrics = await own.get("/metrics");
  for (const lane of ["quick", "answers", "reads", "reports", "background"])
    expect(metrics).toContain(`adm_pending_tasks{lane="${lane}"} 0`);
  await own.close();
  expect(metrics).toContain(
    'adm_http_requests_total{method="PUT",route="/v1/sessions/:id/iterations/:n",status="200"} 2',
  );
  expect(metrics).toMatch(/^adm_iterations_total 1$/m);
  expect(metrics).toMatch(/^adm_search_duration_seconds_count{thread="main"} 1$/m);
});
