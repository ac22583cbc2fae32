import { describe, expect, test } from "vitest";
import { useApi } from "../support/api.js";

const basic = (credentials) => `Basic ${Buffer.from(credentials).toString("base64")}`;
const statusOf = async (api, headers, url = "/v1/sessions") => (await api.call("GET", url, undefined, headers)).status;

describe("with a key", () => {
  const api = useApi({ apiKey: "se:cret" });

  test.each([
    "/",
    "/docs",
    "/docs/json",
    "/docs/static/swagger-ui.css",
    "/openapi.json",
    "/metrics",
    "/v1/studies",
    "/nothing",
    "/health/../v1/studies",
  ])("%s needs it", async (url) => {
    const { status, headers } = await api.call("GET", url);
    expect([status, headers["www-authenticate"][0]]).toEqual([401, expect.stringContaining("Basic")]);
  });

  test("/health does not", async () => expect(await statusOf(api, {}, "/health")).toBe(200));

  test.each([
    ["Bearer se:cret", 200],
    ["bearer se:cret", 200],
    [basic("anyone:se:cret"), 200],
    [basic(":se:cret"), 200],
    ["Bearer se:cre", 401],
    ["Bearer ", 401],
    ["se:cret", 401],
    [basic("se:cret:"), 401],
  ])("%s gives %i", async (authorization, status) =>
    expect(await statusOf(api, { authorization, host: "lab.example" })).toBe(status),
  );

  test("another site's page cannot use a browser's saved password", async () => {
    expect(await statusOf(api, { authorization: basic(":se:cret"), origin: "https://other.example" })).toBe(403);
  });
});

describe("with no key", () => {
  const api = useApi();
  const opened = useApi({ open: true, allowedHosts: ["adm.lab.example"] });

  test.each([
    [{ host: "127.0.0.1:8080" }, 200, 200],
    [{ host: "[::1]:8080" }, 200, 200],
    [{ host: "localhost:8080", origin: "http://localhost:8080" }, 200, 200],
    [{ host: "192.0.2.7:8080" }, 403, 200],
    [{ host: "adm:8080" }, 403, 200],
    [{ host: "adm.lab.example" }, 403, 200],
    [{ host: "other.example" }, 403, 403],
    [{ host: "127.0.0.1.other.example" }, 403, 403],
    [{ host: "localhost:8080", origin: "https://other.example" }, 403, 403],
    [{ host: "localhost:8080", origin: "http://localhost:3000" }, 403, 403],
    [{ host: "localhost:8080", origin: "null" }, 403, 403],
  ])("%j gives %i, and %i if the server is open", async (headers, ...statuses) => {
    expect([await statusOf(api, headers), await statusOf(opened, headers)]).toEqual(statuses);
  });
});
