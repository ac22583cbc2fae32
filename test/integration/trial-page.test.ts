import axe from "axe-core";
import { afterAll, expect, test } from "vitest";
import { cleanUp, serve } from "../support/processes.js";
import { baseline, join, makeTrial } from "../support/trials.js";
import { launchBrowser } from "./chromium.js";

afterAll(cleanUp);

test("a researcher watches a trial on a phone, closes it, and can follow every link of its result", async () => {
  const server = await serve(["--db", ":memory:"]);
  const api = { call: server.call, ok: async (...request) => (await server.call(...request)).body };
  const trial = await makeTrial(api, { methods: [baseline("rpm"), baseline("nimbus")], participants: 5 });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    const expectUsable = async () => {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate("axe.run()");
      expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBe(0);
    };
    await page.goto(trial.url);
    for (const stage of ["done", "done", "questions"]) await (await join(api, trial)).playUntil(stage);
    await page.getByText("answering the questions").first().waitFor();
    await page.getByText("2 of 5 people have finished").waitFor();
    await expectUsable();

    await page.getByText("Close the trial", { exact: true }).click();
    await page.getByRole("button", { name: "Close the trial now" }).click();
    await page.getByText("fewer than were planned").waitFor();
    await page.getByRole("heading", { name: "Habits with rpm" }).waitFor({ timeout: 60_000 });
    await expectUsable();
    const links = await page.locator('a[href^="/"]').evaluateAll((anchors) => anchors.map(({ href }) => href));
    expect(links.length).toBeGreaterThan(8);
    for (const link of links) expect((await fetch(link)).status, link).toBe(200);
  } finally {
    await browser.close();
    await server.stop();
  }
});
