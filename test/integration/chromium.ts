import axe from "axe-core";
import { chromium } from "playwright-core";
import { sh } from "./shell.js";

export async function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? (await sh("command -v chromium")).trim();
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
}

/** What axe-core finds seriously wrong with the page as it stands. */
export async function seriousFaults(page) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}
