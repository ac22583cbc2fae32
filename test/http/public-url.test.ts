import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OWN_PATHS, parsePublicUrl, withoutPrefix, withPrefixedLinks } from "../../src/http/public-url.js";
import { html } from "../../src/pages/html.js";
import { exported, sendArchive } from "../archive/helpers.js";
import { playRun, useApi } from "../support/api.js";
import { unitBox } from "../support/numbers.js";

test.each([
  ["https://lab.example", "https://lab.example", ""],
  ["HTTPS://Lab.Example:443/", "https://lab.example", ""],
  [" http://[::1]:81/~ann/adm-2.1// ", "http://[::1]:81", "/~ann/adm-2.1"],
  ["https://lab.example/docs-adm", "https://lab.example", "/docs-adm"],
])("%j is a public URL", (text, origin, prefix) => expect(parsePublicUrl(text)).toEqual({ origin, prefix }));

test.each([
  ["lab.example:8080", /whole http/],
  ["/adm", /whole http/],
  ["https:///adm", /whole http/],
  ["https://lab.example:port", /whole http/],
  ["ftp://lab.example", /whole http/],
  ["https://me:key@lab.example", /no user, password/],
  ["https://lab.example/adm?x=1", /query/],
  ["https://lab.example/my adm", /only ASCII letters/],
  ["https://lab.example//adm", /single slashes/],
  ["https://lab.example/studies/adm", /not begin with \/studies/],
])("%j is not", (text, complaint) => expect(() => parsePublicUrl(text)).toThrow(complaint));

test("the prefix comes off once, and only as whole segments", () => {
  const urls = ["/adm", "/adm/", "/adm?x=1", "/adm/adm/v1", "/admin", "/v1/adm"];
  expect(urls.map((url) => withoutPrefix(url, "/adm"))).toEqual(["/", "/", "/?x=1", "/adm/v1", "/admin", "/v1/adm"]);
});

test("only root-relative links get the prefix, whatever text surrounds them", () => {
  const pieces = fc.constantFrom("<a ", "<form ", " href=", " action=", '"', "/", ">", "$&", " ");
  const pageAt = (root, text) =>
    html`<a title="${text}" download href="${root}/x">${text}</a><form action="${root}/"><p title="${text}">${text}</p>
      <a href="?x=/"></a><a href="#x"></a><a href="//other.example/"></a><a href="data:,/"></a>`.markup;
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => {
      expect(withPrefixedLinks(pageAt("", text), "/adm")).toBe(pageAt("/adm", text));
    }),
  );
});

describe("under a sub-path", () => {
  const api = useApi({ publicUrl: parsePublicUrl("https://lab.example:8443/tools/adm/") });
  const linksIn = (page) => [...page.matchAll(/ (?:href|src|action)="(\/[^"]*)"/g)].map(([, address]) => address);

  test("the home page's commands and the document name the public address", async () => {
    const home = await api.get("/");
    expect(home).toContain('url="https://lab.example:8443/tools/adm"');
    expect(home).toContain("curl https://lab.example:8443/tools/adm/v1/sessions ");
    expect((await api.get("/openapi.json")).servers).toMatchObject([{ url: "https://lab.example:8443/tools/adm" }]);
  });

  test.each(["", "/tools/adm"])(
    "with %j before its path, a request gets addresses that have the prefix",
    async (root) => {
      const { headers, body } = await api.call("POST", `${root}/v1/sessions`, unitBox(2));
      expect(headers.location).toBe(`/tools/adm/v1/sessions/${body.id}`);
      expect((await api.call("GET", `${root}/docs/static/index.html`)).headers.location).toBe("/tools/adm/docs/");
      expect((await api.call("GET", `${root}/nothing`)).body.detail).toContain(" /tools/adm/docs lists");
      for (const path of ["/sessions/none", "/suites/none", "/studies/%zz"]) {
        const { status, type, text } = await api.call("GET", root + path, undefined, { accept: "text/html" });
        expect([status >= 400, type, linksIn(text).at(-1)], path).toEqual([true, "text/html", "/tools/adm/"]);
      }
    },
  );

  test("the first comparison is started from the public page, and leads to its own", async () => {
    const [, action] = /<form method="post" action="([^"]*suites[^"]*)"/.exec(await api.get("/"));
    const post = (origin) => api.call("POST", action, undefined, { origin });
    expect((await post("https://elsewhere.example")).status).toBe(403);
    const { status, headers } = await post("https://lab.example:8443");
    expect([status, headers.location]).toEqual([303, "/tools/adm/suites/first-comparison"]);
    await api.ok("DELETE", "/v1/suites/first-comparison");
  });

  test("every link that can be reached from the home page has the prefix and works", async () => {
    await api.ok("PUT", "/v1/studies/s", { ...unitBox(2), instances: { count: 1 } });
    const { id } = await playRun(api, "s", "mine", 1, [[[0.5, 0.5]]]);
    const reached = new Set(["/tools/adm/"]);
    for (const address of reached) {
      expect(address).toMatch(/^\/tools\/adm\//);
      const { status, type, text } = await api.call("GET", address);
      expect(status, address).toBe(200);
      if (type === "text/html")
        for (const link of linksIn(text.replace(/<form method="post".*?>/g, ""))) reached.add(link.split(/[?#]/)[0]);
    }
    const far = [
      "/benchmarks/exact-1",
      `/v1/sessions/${id}/iterations`,
      "/v1/studies/s/results.csv",
      "/docs/static/swagger-ui.css",
    ];
    expect([...reached]).toEqual(expect.arrayContaining(far.map((path) => `/tools/adm${path}`)));
  });

  test.each([
    [{ host: "lab.example" }, 200],
    [{ host: "lab.example:8443", origin: "https://lab.example:8443" }, 200],
    [{ host: "127.0.0.1:8080", origin: "https://lab.example:8443" }, 200],
    [{ host: "127.0.0.1:8080", origin: "https://lab.example:3000" }, 403],
    [{ host: "other.example" }, 403],
  ])("%j gives %i", async (headers, status) => {
    expect((await api.call("GET", "/v1/sessions", undefined, headers)).status).toBe(status);
  });

  test("an import's Location has the prefix once", async () => {
    await api.ok("PUT", "/v1/studies/moved", { ...unitBox(2), instances: { count: 1 } });
    const archive = await exported(api, "moved");
    await api.ok("DELETE", "/v1/studies/moved");
    const { headers } = await sendArchive(api, archive);
    expect(headers.location).toBe(`${api.app.publicUrl.prefix}/v1/studies/moved`);
  });

  test("no route can be mistaken for a prefix", () => {
    const roots = [...api.app.printRoutes({ commonPrefix: false }).matchAll(/^(?:│ {3}| {4})?[├└]── \/?([\w.]+)/gm)];
    expect(new Set(roots.map(([, root]) => root).concat("suites"))).toEqual(
      new Set([...OWN_PATHS, "benchmarks", "trials", "join"]),
    );
  });
});
