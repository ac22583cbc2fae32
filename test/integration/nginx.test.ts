import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, MAIN, scratchFolder, serve } from "../support/processes.js";
import { freePort, startNginx } from "./nginx.js";
import { sh } from "./shell.js";

const KEY = "proxy-key";
let browser = {};

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? (await sh("command -v chromium")).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
});

afterAll(async () => {
  await browser.close();
  cleanUp();
});

describe.each([
  ["leaves the sub-path on", ""],
  ["takes the sub-path off", "/"],
])("through nginx with TLS, which %s", (_, slash) => {
  const folder = scratchFolder();
  const certificate = `${folder}/lab.example.crt`;
  let base = "";

  beforeAll(async () => {
    const port = await freePort();
    base = `https://127.0.0.1:${port}/adm`;
    const server = await serve(["--db", ":memory:"], { env: { ADM_API_KEY: KEY, ADM_PUBLIC_URL: base } });
    await startNginx(folder, port, server.url + slash);
  });

  /** Gives `walk` a page, then checks that every request stayed under the sub-path and succeeded. */
  async function browse(walk) {
    const page = await browser.newPage({ ignoreHTTPSErrors: true, httpCredentials: { username: "", password: KEY } });
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (![base, "data:"].some((own) => request.url().startsWith(own))) faults.push(request.url());
    });
    await walk(page);
    await page.close();
    expect(faults).toEqual([]);
  }

  test("the home page's commands run a study, whose pages and downloads are a click away", () =>
    browse(async (page) => {
      await page.goto(base);
      const commands = await page.getByText("/v1/studies/paper").textContent();
      const trust = { CURL_CA_BUNDLE: certificate, NODE_EXTRA_CA_CERTS: certificate, no_proxy: "*" };
      const options = { cwd: folder, env: { ADM_API_KEY: KEY, ...trust } };
      const printed = await sh(commands.replace('"three-wells"', '"three-wells", "instances": {"count": 2}'), options);
      expect(printed).not.toContain('"code"');
      await sh(`node ${MAIN} study --url ${base} --name paper --out results`, options);
      // The link arrives as the page keeps itself current.
      await page.getByRole("link", { name: "paper", exact: true }).click();
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("link", { name: "results.csv" }).click(),
      ]);
      expect(readFileSync(await file.path(), "utf8")).toBe(readFileSync(`${folder}/results/results.csv`, "utf8"));
      await page.getByRole("region", { name: "Runs" }).locator("td a").first().click();
      await page.getByRole("combobox", { name: "Iteration" }).selectOption("3");
      await page.getByRole("button", { name: "Show" }).press("Enter");
      await page.getByRole("heading", { name: "Why it asked this in iteration 3" }).waitFor();
    }));

  const curl = (words) =>
    sh(`curl -sS --fail-with-body --noproxy '*' --cacert ${certificate} --oauth2-bearer ${KEY} ${words}`, {
      cwd: folder,
    });

  test("a session is played at its Location, with a body of 30 MiB", async () => {
    const headers = await curl(`${base}/v1/sessions -d '${JSON.stringify(unitBox(2))}' -D - -o session.json`);
    const session = new URL(/^location: (\S+)/im.exec(headers)[1], base).href;
    expect(session).toBe(`${base}/v1/sessions/${JSON.parse(readFileSync(`${folder}/session.json`, "utf8")).id}`);
    writeFileSync(`${folder}/body.json`, '{"solutions": [[0.4, 0.6]]}'.padEnd(30 * 2 ** 20));
    const answer = JSON.parse(await curl(`-X PUT ${session}/iterations/1 --json @body.json`));
    expect(answer).toMatchObject({ completedIterations: 1, best: { objectives: [0.4, 0.6] } });
  });

  test.each(["/docs", "/docs/"])("%s loads, and can send a request", (path) =>
    browse(async (page) => {
      await page.goto(base + path);
      await page.locator("#operations-sessions-createSession button").first().click();
      await page.getByRole("button", { name: "Try it out" }).click();
      const [response] = await Promise.all([
        page.waitForResponse((response) => response.request().method() === "POST" && response.status() !== 401),
        page.getByRole("button", { name: "Execute" }).click(),
      ]);
      expect([response.url(), response.status()]).toEqual([`${base}/v1/sessions`, 201]);
    }),
  );
});
