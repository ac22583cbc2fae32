import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { requestFor } from "../../src/pages/suite/repeat.js";
import { Store } from "../../src/store/store.js";
import { cleanUp, run, scratchFolder } from "../support/processes.js";
import { definitionsOf } from "../support/suites.js";

afterAll(cleanUp);

test("adm suite writes the same files when it is resumed with another number of workers", async () => {
  const out = scratchFolder();
  const fronts = ["one", "two"].flatMap((name, bend) => {
    writeFileSync(join(out, `${name}.csv`), `cost,mass\n0,9\n${3 + bend},4\n9,0\n`);
    return ["--front", join(out, `${name}.csv`)];
  });
  const flags =
    "--problems dtlz1,zdt1 --objectives 2,3 --instances 2 --horizon 2 --indicator accuracy --reference nimbus";
  const files = async (workers) => {
    const { code, stderr } = await run(["suite", ...flags.split(" "), ...fronts, "--workers", workers, "--out", out]);
    expect(code, stderr).toBe(0);
    const names = ["summary.json", "summary.md", "summary.tex", "results.csv", "report.html"];
    return { stderr, texts: names.map((name) => readFileSync(join(out, name), "utf8")) };
  };
  const first = await files("2");
  expect(first.stderr).toMatch(/40 runs in 10 studies.*run once.*zdt1 has 2, one has 2 and two has 2/s);
  const summary = JSON.parse(first.texts[0]);
  expect(summary).toMatchObject({ complete: true, indicator: "accuracy", reference: "nimbus" });
  expect(definitionsOf(requestFor(summary))).toEqual(summary.studyDefinitions);

  const store = Store.open(join(out, "study.sqlite"));
  store.db.exec("DELETE FROM sessions WHERE instance = 2");
  store.close();
  const resumed = await files("1");
  expect(resumed.stderr).toContain("Resuming: 20 of 40");
  expect(resumed.texts).toEqual(first.texts);
});
