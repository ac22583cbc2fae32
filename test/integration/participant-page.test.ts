import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { cleanUp, serve } from "../support/processes.js";
import { baseline, makeTrial } from "../support/trials.js";
import { launchBrowser, seriousFaults } from "./chromium.js";

/** What the script adds to a participant's page, and what a browser's own buttons do to it. */

let [browser, server] = [];
const api = { ok: async (...request) => (await server.call(...request)).body };

beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), serve(["--db", ":memory:"])]);
});

afterAll(async () => {
  await browser.close();
  cleanUp();
});

async function begin(fields, options = {}) {
  const trial = await makeTrial(api, { maxIterations: 5, ...fields });
  const context = await browser.newContext(options);
  onTestFinished(() => context.close());
  const page = await context.newPage();
  await page.goto(trial.joinUrl);
  await page.getByRole("button", { name: "I agree" }).dblclick();
  await page.getByRole("button", { name: "Start" }).click();
  const round = (number) => page.getByRole("heading", { name: `Round ${number} of` }).waitFor();
  const levels = () => page.locator(".entry input").evaluateAll((fields) => fields.map(({ value }) => value));
  return { trial, context, page, round, levels, find: page.getByRole("button", { name: /^Find/ }) };
}

test("a slider and its field follow each other, to the right is better, and a reload keeps both", async () => {
  const { page, round, levels, find } = await begin({ problem: "river-pollution" });
  const sliders = page.getByRole("slider");
  await sliders.nth(3).press("End");
  for (const key of ["ArrowRight", "ArrowUp"]) await sliders.nth(4).press(key);
  await page.locator("[name=level-0]").fill("6,0214");
  await page.locator("[name=level-0]").press("Enter");
  // 6.0214 is 80% of the way from 4.751 to 6.34, and a step of the last slider is 1% of 0.35.
  const entered = ["6,0214", "3.149", "3.91", "0.00", "0.168"];
  await page.reload();
  await round(1);
  expect([await levels(), await sliders.first().inputValue()]).toEqual([entered, "80"]);
  await find.click();
  await round(2);
  expect(await levels()).toEqual(entered.with(0, "6.0214"));
  const card = page.locator(".card").nth(1);
  await card.click();
  expect(await page.locator(".reading").first().textContent()).toContain(
    await card.locator(".level b").first().textContent(),
  );
  expect(await page.locator(".favourite").first().getAttribute("x")).toBe(
    await card.locator("rect").first().getAttribute("width"),
  );
});

test("a slider picks the class on its side of the favourite, and a refusal keeps what was set", async () => {
  const { page, round, levels, find } = await begin({ methods: [baseline("nimbus")] });
  const classes = () => page.locator(".options :checked").evaluateAll((radios) => radios.map(({ value }) => value));
  await round(2);
  await page.getByRole("slider").first().fill("70");
  await find.click();
  await page.getByRole("alert").getByRole("link").click();
  expect(await seriousFaults(page)).toEqual([]);
  expect([await classes(), (await levels())[0]]).toEqual([["improve-until", "keep", "keep"], "0.30"]);
  await page.getByRole("slider").last().fill("10");
  expect(await classes()).toEqual(["improve-until", "keep", "worsen-until"]);
  await find.click();
  await round(3);
});

test.each([true, false])(
  "double clicks, Back and a second tab count nothing twice (scripts: %s)",
  async (javaScriptEnabled) => {
    const { trial, context, page, round, levels, find } = await begin({}, { javaScriptEnabled });
    await round(1);
    const other = await context.newPage();
    await other.goto(page.url());
    await page.locator("[name=level-0]").fill("0.11");
    await find.dblclick();
    await round(2);
    await other.getByRole("button", { name: /^Find/ }).click();
    await other.getByText("out of date").waitFor();
    await page.goBack();
    await page.goForward();
    await round(2);
    expect(await levels()).toEqual(["0.11", "0.50", "0.50"]);
    expect(await api.ok("GET", `/v1/trials/${trial.name}`)).toMatchObject({ underWay: 1 });
  },
);

test("axe-core finds no serious fault with assigned preferences, or on the way out and in", async () => {
  const { trial, page, round, find } = await begin({ valueFunction: { kind: "linear" } });
  await find.click();
  await round(2);
  const faults = await seriousFaults(page);
  for (const address of [
    `${page.url()}/withdraw`,
    trial.joinUrl,
    trial.previewUrl,
    `${server.url}/join`,
    `${server.url}/join/x`,
  ]) {
    await page.goto(address);
    faults.push(...(await seriousFaults(page)));
  }
  expect(faults).toEqual([]);
});
