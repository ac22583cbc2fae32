import { afterAll, expect, test } from "vitest";
import { parsePublicUrl } from "../../src/http/public-url.js";
import { document, openApi } from "../support/api.js";
import { bearer, makeTrial } from "../support/trials.js";

const KEY = "the-lab's-key";
const HTML = { accept: "text/html" };
const pathOf = (url) => url.replace("https://lab.example", "");

const api = await openApi({ apiKey: KEY, publicUrl: parsePublicUrl("https://lab.example/adm") });
const trial = await makeTrial(api, {}, bearer(KEY));
const opened = await api.app.inject({ url: pathOf(trial.url), headers: HTML });
const cookie = { cookie: `other=1; ${opened.headers["set-cookie"].split(";")[0]}` };
afterAll(() => api.app.close());

const statusOf = async (method, url, headers) => (await api.app.inject({ method, url, headers })).statusCode;

test("the researcher's link has no key, stays the same, and leaves a browser's address bar at once", async () => {
  expect(trial.url).toMatch(/^https:\/\/lab.example\/adm\/trials\/[\w-]+\?pass=[0-9a-f]{32}$/);
  expect((await api.ok("GET", `/v1/trials/${trial.name}`, undefined, bearer(KEY))).url).toBe(trial.url);
  const { statusCode, headers } = opened;
  expect([statusCode, headers.location]).toEqual([303, `/adm/trials/${trial.name}`]);
  expect(headers["set-cookie"]).toMatch(/; Path=\/adm; HttpOnly; SameSite=Lax; Secure$/);
  expect(await statusOf("GET", pathOf(trial.url))).toBe(200);
});

test("every link of the page opens with the pass", async () => {
  const { body } = await api.app.inject({ url: `/adm/trials/${trial.name}`, headers: { ...HTML, ...cookie } });
  const links = [...body.matchAll(/<a\s[^>]*?href="(\/[^"]*)"/g)].map(([, href]) => href.replaceAll("&amp;", "&"));
  expect(links.length).toBeGreaterThan(4);
  for (const link of links) expect(await statusOf("GET", link, cookie), link).toBe(200);
  expect(body).not.toContain(trial.url.split("=")[1]);
});

test("a pass opens no other trial, and no route that changes this one or reads anything else", async () => {
  const other = await makeTrial(api, {}, bearer(KEY));
  const pass = trial.url.split("=")[1];
  for (const url of [`/trials/${other.name}?pass=${pass}`, `/trials/${other.name}`, `/v1/trials/${other.name}`, "/"])
    expect(await statusOf("GET", url, cookie), url).toBe(401);
  for (const wrong of ["", "?pass=", `?pass=${pass.slice(1)}`, `?pass=${KEY}`, `?pass=${trial.joinCode}`])
    expect(await statusOf("GET", `/trials/${trial.name}${wrong}`), wrong).toBe(401);
  for (const [path, operations] of Object.entries(document.paths))
    for (const method of Object.keys(operations)) {
      if (/^\/health|participant/.test(path)) continue;
      const status = await statusOf(method, `${path.replace(/{\w+}/g, trial.name)}?pass=${pass}`, cookie);
      expect(status !== 401, `${method} ${path}`).toBe(method === "get" && path.startsWith("/v1/trials/{name}"));
    }
});

test("the page's button closes the trial, but not from another site", async () => {
  const url = `/adm/trials/${trial.name}/close`;
  expect(await statusOf("POST", url, { ...cookie, origin: "https://other.example" })).toBe(403);
  expect(await statusOf("POST", url, { ...cookie, origin: "https://lab.example" })).toBe(303);
  expect((await api.ok("GET", `/v1/trials/${trial.name}`, undefined, cookie)).status).toBe("closed");
});
