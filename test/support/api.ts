import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { afterAll, beforeAll, expect } from "vitest";
import { buildApp } from "../../src/http/app.js";
import { Store } from "../../src/store/store.js";

export const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8"));

export const document = JSON.parse(readFileSync(new URL("../../openapi/openapi.json", import.meta.url), "utf8"));

// Stricter than the document: a field that it does not describe is an error.
const strict = JSON.parse(JSON.stringify(document.components), (key, value) => {
  if (key.startsWith("exclusive")) return undefined;
  return key === "additionalProperties" ? false : value;
});
for (const open of ["Attributes", "Responses"]) strict.schemas[open].additionalProperties = true;
const ajv = new Ajv({ strict: false, strictNumbers: true, validateFormats: false }).addSchema(
  { components: strict },
  "api",
);

export function expectToFit(schema, value) {
  const validate = ajv.getSchema(`api${schema.$ref}`);
  expect(validate(value) || validate.errors).toBe(true);
}

function checkAgainstDocument(method, url, { status, type, body }) {
  const path = Object.keys(document.paths).find((pattern) =>
    new RegExp(`^${pattern.replace(/{\w+}/g, "[^/]+")}$`).test(url.split("?")[0]),
  );
  const operation = document.paths[path]?.[method.toLowerCase()];
  if (!operation) return;
  expect(Object.keys(operation.responses), JSON.stringify(body)).toContain(String(status));
  if (status === 204 || (status === 202 && body === "")) return;
  const { content } = operation.responses[status];
  expect(Object.keys(content)).toContain(type);
  if (type.endsWith("json")) expectToFit(content[type].schema, body);
}

/** An app with helpers that check every answer against the committed OpenAPI document. */
export async function openApi({ file = ":memory:", ...options } = {}) {
  const store = Store.open(file);
  const app = await buildApp(store, options);
  const call = async (method, url, payload, headers = {}) => {
    const response = await app.inject({ method, url, payload, headers });
    const type = response.headers["content-type"]?.split(";")[0];
    const body = type?.endsWith("json") ? response.json() : response.body;
    const answer = { status: response.statusCode, type, body, text: response.body, headers: response.headers };
    checkAgainstDocument(method, url, answer);
    return answer;
  };
  const ok = async (...request) => {
    const { status, body } = await call(...request);
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  };
  return {
    app,
    store,
    call,
    ok,
    get: (url) => ok("GET", url),
    open: (settings = {}) => ok("POST", "/v1/sessions", { ideal: [0, 0], nadir: [1, 1], ...settings }),
    send: ({ id, preference }, solutions, more = {}) =>
      ok("PUT", `/v1/sessions/${id}/iterations/${preference.iteration}`, { solutions, ...more }),
    close: () => app.close(),
  };
}

/** One app for a whole test file. */
export function useApi(options = {}) {
  const api = {};
  beforeAll(async () => {
    Object.assign(api, await openApi(options));
  });
  afterAll(() => api.close());
  return api;
}

/** Plays one run of a study: each entry of `iterations` is an iteration's rows. Then finishes it, unless told not to. */
export async function playRun(api, study, method, instance, iterations, { end = {}, ...more } = {}) {
  const path = `/v1/studies/${encodeURIComponent(study)}/methods/${encodeURIComponent(method)}/runs/${instance}`;
  let session = await api.ok("PUT", path);
  for (const rows of iterations) session = await api.send(session, rows, more);
  return end ? api.ok("POST", `/v1/sessions/${session.id}/finish`, end) : session;
}
