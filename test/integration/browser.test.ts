import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";
import { sh } from "./shell.js";

const out = scratchFolder();
let [server, browser] = [{}, {}];

beforeAll(async () => {
  server = await serve(["--db", ":memory:"]);
  await run([
    "study",
    "--url",
    server.url,
    "--name",
    "wells",
    "--problem",
    "three-wells",
    "--grid",
    "1,1.5/1,1.5,2/1",
    "--out",
    out,
  ]);
  const executablePath = process.env.CHROMIUM ?? (await sh("command -v chromium")).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
});

afterAll(async () => {
  await browser.close();
  await server.stop();
  cleanUp();
});

/** Gives `walk` a page, then checks that nothing went wrong on it, and that nothing was fetched from elsewhere. */
async function browse(options, walk) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) =>
      [`${server.url}/`, "data:", `file://${out}`].some((own) => request.url().startsWith(own)) ||
      faults.push(request.url()),
  );
  await walk(page);
  await page.close();
  expect(faults).toEqual([]);
}

async function download(page, link) {
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await file.path(), "utf8");
}

test("from home to a study, a run and a download", () =>
  browse({}, async (page) => {
    await page.goto(server.url);
    await page.getByRole("link", { name: "wells", exact: true }).click();
    expect(await download(page, page.getByRole("link", { name: "results.csv" }))).toBe(
      readFileSync(join(out, "results.csv"), "utf8"),
    );
    await page.getByRole("region", { name: "Runs" }).getByRole("link").first().click();
    await page.getByRole("combobox", { name: "Iteration" }).selectOption("3");
    await page.getByRole("button", { name: "Show" }).press("Enter");
    await page.getByRole("heading", { name: "Why it asked this in iteration 3" }).waitFor();
    const svg = await download(page, page.getByRole("link", { name: "Download SVG" }).first());
    const parse = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent;
    expect(await page.evaluate(parse, svg)).toMatch(/^(?!.*error).*f1 \(min\).*Aspiration/s);
  }));

test("the report works as a file, and each of its charts is a valid SVG", () =>
  browse({ offline: true }, async (page) => {
    await page.goto(`file://${out}/report.html`);
    const roots = await page.$$eval("a[download$='.svg']", (links) =>
      links.map(
        ({ href }) =>
          new DOMParser().parseFromString(atob(href.split(",")[1]), "image/svg+xml").querySelector("parsererror")
            ?.textContent ?? "valid",
      ),
    );
    expect(roots).toEqual(Array(12).fill("valid"));
    expect(await download(page, page.getByRole("link", { name: "summary.tex" }))).toBe(
      readFileSync(join(out, "summary.tex"), "utf8"),
    );
  }));

test("on a phone in the dark, no page is wider than the screen", () =>
  browse({ viewport: { width: 360, height: 740 }, colorScheme: "dark" }, async (page) => {
    const { id } = (await server.call("POST", "/v1/sessions", unitBox(15))).body;
    await server.call("PUT", `/v1/sessions/${id}/iterations/1`, { solutions: [Array(15).fill(0.26)] });
    for (const path of ["/", "/studies/wells", `/sessions/${id}`]) {
      await page.goto(server.url + path);
      const look = () => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
      expect(await page.evaluate(look), path).toEqual([360, "rgb(20, 23, 26)"]);
    }
  }));

test("a running study's page keeps itself current, and keeps the focus", () =>
  browse({}, async (page) => {
    await server.call("PUT", "/v1/studies/live", { ...unitBox(2), instances: { count: 2 } });
    await page.goto(`${server.url}/studies/live`);
    await page.getByRole("link", { name: "summary.md" }).focus();
    await server.call("PUT", "/v1/studies/live/methods/newcomer/runs/1");
    await page.getByRole("progressbar", { name: "newcomer" }).waitFor();
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe("summary.md");
  }));

test("the API reference shows its operations", () =>
  browse({}, async (page) => {
    await page.goto(`${server.url}/docs`);
    await page.getByText("Send an iteration's solutions").click();
    await page.getByText("Retries are safe").waitFor();
  }));
