// Writes docs/steering.png: a simulated participant's third round. It needs a build, and Chromium (or CHROMIUM).
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { serve } from "../test/support/processes.js";

const WISHES = [
  ["1680", "7", "0.06"],
  ["1665", "8", "0.06"],
];

const server = await serve(["--db", ":memory:"]);
const definition = { problem: "crashworthiness", methods: [{ name: "rpm", baseline: true }], maxSolutions: 3 };
const { body: trial } = await server.call("PUT", "/v1/trials/picture", definition);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1040, height: 800 } });
await page.goto(trial.joinUrl);
for (const name of ["I agree", "Start"]) await page.getByRole("button", { name }).click();
for (const [round, levels] of WISHES.entries()) {
  for (const [axis, level] of levels.entries()) await page.locator(`[name=level-${axis}]`).fill(level);
  await page.getByRole("button", { name: /^Find/ }).click();
  await page.getByRole("heading", { name: `Round ${round + 2}` }).waitFor();
  await page.getByRole("radio").nth(1).check();
}
await page.screenshot({ path: fileURLToPath(new URL("../docs/steering.png", import.meta.url)), fullPage: true });
await browser.close();
await server.stop();
