import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";
import { launchBrowser, seriousFaults } from "./chromium.js";

/** Each table as it is printed: whole, or in parts. */
const TABLES = ".scroll:not(:has(+ .printed)) table, .printed table";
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
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser.close();
  await server.stop();
  cleanUp();
});

/**
 * Gives `walk` a page, then checks that nothing went wrong on it, and that nothing was fetched from elsewhere.
 * `expected` matches the errors that the walk brings about on purpose.
 */
async function browse({ origin = server.url, expected, ...options }, walk) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) =>
      [`${origin}/`, "data:", `file://${out}`].some((own) => request.url().startsWith(own)) ||
      faults.push(request.url()),
  );
  await walk(page);
  await page.close();
  expect(faults.filter((fault) => !expected?.test(fault))).toEqual([]);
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
    await page.getByRole("region", { name: "Runs" }).locator("td a").first().click();
    await page.getByRole("combobox", { name: "Iteration" }).selectOption("3");
    await page.getByRole("button", { name: "Show" }).press("Enter");
    await page.getByRole("heading", { name: "Why it asked this in iteration 3" }).waitFor();
    const svg = await download(page, page.locator("a[download^=region]"));
    const parse = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent;
    expect(await page.evaluate(parse, svg)).toMatch(/^(?!.*error).*f1 \(min\).*Aspiration/s);
  }));

test("without JavaScript: one click compares, the form changes the judging, and a run is reached and left", () =>
  browse({ javaScriptEnabled: false }, async (page) => {
    await page.goto(server.url);
    expect((await page.locator("h3").allTextContents()).slice(0, 2)).toEqual(["exact-2", "black-box-2"]);
    await page.getByText("With one kind of person:").click();
    await page.getByRole("region", { name: "Reference results of exact-1" }).getByText("57.5").waitFor();
    await page.getByRole("button", { name: "Start a first comparison" }).click();
    await page.waitForURL("**/suites/first-comparison");
    const unplayed = async () =>
      (await server.call("GET", "/v1/suites/first-comparison")).body.progress.map(({ missing }) => missing);
    await expect.poll(unplayed, { timeout: 60_000, interval: 500 }).toEqual([0, 0]);
    await page.reload();

    const choices = () => page.locator("form").evaluate((form) => [...new FormData(form).values()]);
    await page.getByLabel("Indicator").selectOption("accuracy");
    await page.getByLabel("Reference").selectOption("nimbus");
    await page.getByLabel("Horizon").fill("3");
    await page.getByLabel("rpm", { exact: true }).uncheck();
    await page.getByRole("button", { name: "Judge by these" }).click();
    await page.getByText("3 iterations, as given").waitFor();
    await page.getByRole("region", { name: "The table" }).getByRole("link").first().click();
    const cells = page.getByRole("region", { name: "Runs" }).locator("td a");
    await cells.first().waitFor();
    const accuracies = (await cells.allTextContents()).map(Number.parseFloat);
    expect([accuracies.length, accuracies]).toEqual([15, accuracies.toSorted((a, b) => a - b)]);
    await cells.first().click();
    await page.getByRole("region", { name: "The best solution" }).getByText("The person's optimum").waitFor();
    await page.getByRole("combobox", { name: "Iteration" }).selectOption("2");
    await page.getByRole("button", { name: "Show" }).click();
    await page.getByRole("heading", { name: "Why it asked this in iteration 2" }).waitFor();
    await page.getByRole("link", { name: "first-comparison" }).click();
    await page.waitForURL("**/suites/first-comparison?*");
    expect(await choices()).toEqual(["accuracy", "nimbus", "3", "2", "nimbus"]);
  }));

test("print shows the folded tables whole, and none of the controls", () =>
  browse({ viewport: { width: 700, height: 1000 } }, async (page) => {
    const count = (selector) =>
      page.$$eval(selector, (all) => [all.filter((own) => own.checkVisibility()).length, all.length]);
    for (const address of [`file://${out}/report.html`, `${server.url}/benchmarks/exact-1`]) {
      await page.emulateMedia({ media: "screen" });
      await page.goto(address);
      const [shown, tables] = await count(TABLES);
      expect(shown).toBeLessThan(tables);
      await page.emulateMedia({ media: "print" });
      expect(await count(TABLES)).toEqual([tables, tables]);
      expect((await count("form, a[download]"))[0]).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(700);
    }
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

test("on a phone in the dark, no page is wider than the screen, and no chart's text is under 10 px", () =>
  browse({ viewport: { width: 360, height: 740 }, colorScheme: "dark" }, async (page) => {
    const { id } = (await server.call("POST", "/v1/sessions", unitBox(15))).body;
    await server.call("PUT", `/v1/sessions/${id}/iterations/1`, { solutions: [Array(15).fill(0.26)] });
    for (const path of [
      "/",
      "/v1/studies/wells/report.html",
      "/studies/wells",
      "/benchmarks/exact-1",
      `/sessions/${id}`,
    ]) {
      await page.goto(server.url + path);
      const look = () => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
      expect(await page.evaluate(look), path).toEqual([360, "rgb(20, 23, 26)"]);
      const sizes = await page.$$eval(".chart text", (texts) =>
        texts.map((text) => Number.parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getScreenCTM().a),
      );
      expect(Math.min(...sizes), path).toBeGreaterThanOrEqual(10);
    }
  }));

test("axe-core finds no serious fault in the home page, a study's, or a run's", () =>
  browse({}, async (page) => {
    const [{ id }] = (await server.call("GET", "/v1/sessions?study=wells")).body.sessions;
    for (const path of ["/", "/studies/wells", `/sessions/${id}`]) {
      await page.goto(server.url + path);
      expect(await seriousFaults(page), path).toEqual([]);
    }
  }));

test("a page stays current after its runs have ended, keeps the reader's place, and says what has gone", async () => {
  const own = await serve(["--db", ":memory:"]);
  const play = async (method) => {
    const { id } = (await own.call("PUT", `/v1/studies/live/methods/${method}/runs/1`)).body;
    await own.call("POST", `/v1/sessions/${id}/finish`, {});
  };
  await own.call("PUT", "/v1/studies/live", { ...unitBox(2), instances: { count: 1 } });
  await play("first");
  await browse({ origin: own.url, expected: /Failed to load resource/ }, async (page) => {
    await page.goto(`${own.url}/studies/live`);
    await page.getByLabel("Horizon").fill("4");
    await page.getByRole("link", { name: "summary.md" }).focus();
    await page.waitForResponse((response) => response.status() === 304);
    await play("newcomer");
    await page.getByRole("region", { name: "Runs" }).getByText("newcomer").waitFor();
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe("summary.md");
    expect(await page.getByLabel("Horizon").inputValue()).toBe("4");
    for (const [method, hinder, release] of [
      ["field", () => page.locator("select").focus(), () => page.locator("select").blur()],
      ["selection", () => page.locator("h1").selectText(), () => page.evaluate(() => getSelection().empty())],
    ]) {
      await hinder();
      await play(method);
      await page
        .getByRole("status")
        .getByText(new RegExp(`paused.*${method}`))
        .waitFor();
      await release();
      await page.getByRole("region", { name: "Runs" }).getByText(method).waitFor();
      expect(await page.getByRole("status").textContent()).toBe("");
    }
    await fetch(`${own.url}/v1/studies/live`, { method: "DELETE" });
    await page.getByRole("status").getByText("has been deleted").waitFor();
    await own.stop();
    await page.getByRole("status").getByText("The server does not answer").waitFor();
  });
});

test("the API reference shows its operations on a phone, and leads home", () =>
  browse({ viewport: { width: 360, height: 740 }, isMobile: true }, async (page) => {
    await page.goto(`${server.url}/docs`);
    expect(await page.evaluate(() => document.documentElement.clientWidth)).toBe(360);
    await page.getByText("Send an iteration's solutions").click();
    await page.getByText("Retries are safe").waitFor();
    await page.getByRole("link", { name: "home page" }).click();
    await page.getByRole("heading", { name: "An artificial decision maker" }).waitFor();
  }));
