import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { cleanUp, scratchFolder } from "../support/processes.js";
import { plainStudies, worth } from "../support/studies.js";
import { sh } from "./shell.js";

afterAll(cleanUp);
const api = useApi();
const { define, playAll } = plainStudies(api);

/** Each table is set in a `\makebox`, which hides an overflow from LaTeX, so this logs it. */
const MEASURE =
  "\\def\\makebox[#1]#2{\\sbox2{#2}\\typeout{Table \\ifdim\\wd2>1.001#1 overflows\\else fits\\fi}\\usebox2}";

/** Compiles an export inside a bare article, and returns the log. */
async function compiled(path, layout = "onecolumn", packages = "booktabs") {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "summary.tex"), await api.get(path));
  writeFileSync(
    join(cwd, "paper.tex"),
    `\\documentclass[${layout}]{article}\\usepackage{${packages}}${MEASURE}\\begin{document}\\input{summary}\\end{document}`,
  );
  return sh("pdflatex -interaction=nonstopmode -halt-on-error paper.tex", { cwd });
}

test("a study's summary.tex compiles with pdflatex, whatever its methods are called", async () => {
  const names = [
    "ε-constraint",
    "MOEA/D ±5% & co_1",
    "Żółć þorn ą",
    "[方法] *😀",
    "ΑΩ Привет",
    "\\end{table} $#{^~",
    "é\u200b“x” ≤ µ²",
    "a",
  ];
  await define("names", 6, { label: "Größe × “π”" });
  for (const [place, name] of names.entries())
    await playAll("names", name, 6, (index) => [worth(0.5 + (place * index) / 100)]);
  const log = await compiled("/v1/studies/names/summary.tex");
  expect(log).toContain("Output written");
  expect(log).not.toMatch(/Missing character|Float too large/);
});

test("so does a benchmark's", async () => {
  const log = await compiled("/v1/benchmarks/exact-1/summary.tex");
  expect(log).toContain("Output written");
  expect(log).not.toMatch(/Missing character|Float too large|Overfull/);
});

test("so does a suite's", async () => {
  await api.ok("PUT", "/v1/suites/names", { studies: ["names"] });
  expect(await compiled("/v1/suites/names/summary.tex")).toContain("Output written");
});

test("the tables fit a two-column paper and have labels; with graphicx they fit whatever the names", async () => {
  await define("usual", 8);
  for (const [place, name] of [
    "R-NSGA-II",
    "R-NSGA-III",
    "WASF-GA",
    "MOEA/D-PBI",
    "interactive RVEA",
    "NIMBUS",
  ].entries())
    await playAll("usual", name, 8, (index) => [worth(0.5 + (place * index) / 100)]);
  await api.ok("PUT", "/v1/suites/usual", { studies: ["usual"] });
  for (const kind of ["studies", "suites"]) {
    const [usual, names] = ["usual", "names"].map((name) => `/v1/${kind}/${name}/summary.tex`);
    for (const log of [await compiled(usual, "twocolumn"), await compiled(names, "onecolumn", "booktabs,graphicx")]) {
      expect(log).toMatch(/Table +fits/);
      expect(log).not.toMatch(/Table +overflows|Float too large/);
    }
    const text = await api.get(usual);
    expect(new Set(text.match(/\\label\{tab:[\w-]+\}/g)).size).toBe(text.match(/\\begin\{table\*\}/g).length);
  }
});
