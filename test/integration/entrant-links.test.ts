import { afterAll, beforeAll, expect, test } from "vitest";
import { cleanUp, serve } from "../support/processes.js";
import { launchBrowser } from "./chromium.js";

const CONTEST = "/v1/benchmarks/class";
const [tokens, runs] = [{}, { "Zoë O'Neil": [], rival: [] }];
const [ME] = Object.keys(runs);
let [server, browser] = [];

const call = async (credential, method, path, body) =>
  (await server.call(method, path, body, { authorization: `Bearer ${credential}` })).body;

beforeAll(async () => {
  server = await serve(["--db", ":memory:"], { env: { ADM_API_KEY: "organiser" } });
  const problems = [{ problem: "dtlz2", objectiveCount: 3 }];
  await call("organiser", "PUT", CONTEST, {
    like: "exact-1",
    secret: true,
    practice: "exact-1",
    instanceCount: 1,
    problems,
  });
  for (const name of Object.keys(runs)) {
    const entry = `${CONTEST}/entries/${encodeURIComponent(name)}`;
    tokens[name] = (await call("organiser", "POST", `${entry}/token`)).token;
    await call(tokens[name], "PUT", entry, { answers: "comparisons" });
    for (const run of [1, 2]) {
      const { id } = await call(tokens[name], "PUT", `${entry}/runs/${run}`);
      await call(tokens[name], "PUT", `/v1/runs/${id}/queries/1`, {
        kind: "choice",
        points: [
          [1, 0, 0],
          [0, 1, 0],
        ],
      });
      await call(tokens[name], "PUT", `/v1/runs/${id}/iterations/1`, { solutions: [[0.6, 0.8, 0]] });
      await call(tokens[name], "POST", `/v1/runs/${id}/finish`, {});
      runs[name].push(`/sessions/${id}`);
    }
  }
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser.close();
  await server.stop();
  cleanUp();
});

/** Signs in, and opens every link of the home page, of the contest's page, and of all that they lead to. Gives the paths. */
async function walk() {
  const page = await browser.newPage({ httpCredentials: { username: "me", password: tokens[ME] } });
  const refused = [];
  page.on("response", (response) => response.status() >= 400 && refused.push(response.url()));
  const found = new Set([`${server.url}/`]);
  const collect = async () => {
    for (const href of await page.$$eval("a[href]:not([href^='#'])", (links) => links.map((link) => link.href)))
      if (href.startsWith(server.url)) found.add(href.split("#")[0]);
  };
  // The organiser hands this address out. While it is closed to a token, the refusal is a page with links too.
  await page.goto(`${server.url}/benchmarks/class`);
  await collect();
  refused.length = 0;
  for (const address of found) {
    if (address.includes("/v1/") || address.endsWith(".json")) {
      if (!(await page.request.get(address)).ok()) refused.push(address);
      continue;
    }
    await page.goto(address);
    if (address.endsWith("/docs")) await page.getByText("Send an iteration's solutions").first().waitFor();
    await collect();
  }
  await page.goto(server.url);
  const home = await page.locator("main").innerText();
  await page.close();
  expect(refused).toEqual([]);
  return { home, paths: [...new Set([...found].map((address) => new URL(address).pathname))] };
}

test("before closing, every link opens, and the home page tells no score and no rival", async () => {
  const { home, paths } = await walk();
  expect(paths).toEqual(expect.arrayContaining(["/", "/docs", CONTEST]));
  expect(home).toContain("2 of 3");
  expect(home).not.toMatch(/Score|rival/);
});

test("after closing, every link opens, and they lead to the entrant's runs and to no rival's", async () => {
  await call("organiser", "POST", `${CONTEST}/close`);
  const { home, paths } = await walk();
  expect(paths).toEqual(
    expect.arrayContaining(["/benchmarks/class", `${CONTEST}/results.csv`, `/v1${runs[ME][0]}/queries`]),
  );
  expect(paths.filter((path) => path.startsWith("/sessions")).sort()).toEqual(runs[ME].toSorted());
  const { score } = await call(tokens[ME], "GET", `${CONTEST}/entries/${encodeURIComponent(ME)}`);
  expect(home).toContain(`Score\n${score.toFixed(1)}`);
  for (const path of [runs.rival[0], `/v1${runs.rival[0]}`])
    expect((await call(tokens[ME], "GET", path)).code).toBe("forbidden");
});
