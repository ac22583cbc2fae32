import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { cleanUp, scratchFolder } from "../support/processes.js";
import { launchBrowser } from "./chromium.js";
import { sheetsOf } from "./pdf.js";

const api = useApi();
const PHONE = { width: 390, height: 844 };
let [browser, page] = [];

beforeAll(async () => {
  const origin = await api.app.listen({ host: "127.0.0.1", port: 0 });
  browser = await launchBrowser();
  page = await browser.newPage({ viewport: PHONE });
  await page.goto(`${origin}/benchmarks/exact-2?entry=nimbus`);
});

afterAll(async () => {
  await browser.close();
  cleanUp();
});

test("on a phone, the first screen says where the entry is weak, and nothing is wider than the screen", async () => {
  const { y, height } = await page.getByText("nimbus is weakest").boundingBox();
  expect(y + height).toBeLessThan(PHONE.height);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
});

test("in print, every lead of the folded table is on the paper", async () => {
  const path = join(scratchFolder(), "benchmark.pdf");
  await page.pdf({ path, format: "A4", margin: { left: "2cm", right: "2cm" } });
  const printed = (await sheetsOf(path)).flatMap(({ words, width }) => words.filter(({ right }) => right <= width));
  const outcomes = (texts) =>
    texts
      .join(" ")
      .match(/\((shown|reversed|undecided)\)/g)
      .sort();
  const onScreen = outcomes(await page.locator("[aria-label='Entry against entry'] td").allTextContents());
  // Seven pairs with nimbus and five other pairs of neighbours, each with five models and two levels of noise.
  expect([onScreen.length, outcomes(printed.map(({ text }) => text))]).toEqual([12 * 7, onScreen]);
});

test("the form limits the summary to the ticked entries", async () => {
  await page.getByText("Compare only some entries").click();
  await page.getByRole("checkbox", { name: "rpm" }).check();
  await page.getByRole("button", { name: "Show" }).click();
  await page.waitForURL(/entries=rpm/);
  expect(await page.locator("[aria-label=Scores] td:nth-child(2)").allTextContents()).toEqual(["rpm *", "nimbus *"]);
});
