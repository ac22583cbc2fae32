import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";
import { plainStudies, worth } from "../support/studies.js";
import { launchBrowser } from "./chromium.js";
import { figuresUnderHeadings, sheetsOf } from "./pdf.js";
import { sh } from "./shell.js";

const api = useApi();
const { define, playAll } = plainStudies(api);
const cwd = scratchFolder();
const LONGEST = "reference_point_nsga2_population_100_epsilon_0.001_run_";
const NAMES = [...times(11, (index) => `rnsga2_pop${100 + index}_eps0.001`), ...times(3, (index) => LONGEST + index)];
/** Each method has the same value in every run, and no other method has it. */
const VALUES = new Map(NAMES.map((name, index) => [`${51 + 2 * index}.3%`, name]));
let [browser, origin] = [];

beforeAll(async () => {
  await define("many", 3);
  for (const [value, name] of VALUES) await playAll("many", name, 3, () => [worth(Number.parseFloat(value) / 100)]);
  await api.ok("PUT", "/v1/suites/many", { studies: ["many"] });
  await api.ok("PUT", `/v1/benchmarks/${LONGEST}`, {
    like: "exact-1",
    problems: [{ problem: "dtlz2" }],
    instanceCount: 1,
  });
  for (const name of NAMES.slice(-2)) {
    const entry = `/v1/benchmarks/${LONGEST}/entries/${name}`;
    await api.ok("PUT", entry, {});
    for (const run of [1, 2, 3])
      await api.ok("POST", `/v1/runs/${(await api.ok("PUT", `${entry}/runs/${run}`)).id}/finish`, {});
  }
  origin = await api.app.listen({ host: "127.0.0.1", port: 0 });
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser.close();
  cleanUp();
});

/** The methods whose value stands under their name, where no other name comes between. */
function methodsWithColumns(sheets) {
  const found = figuresUnderHeadings(sheets, /^\d\d\.3%/).flatMap(({ text, above }) => {
    // LaTeX draws an underscore as a rule, which is no text.
    const position = (name) => above.replaceAll("_", "").lastIndexOf(name.replaceAll("_", ""));
    const [nearest] = NAMES.toSorted((a, b) => position(b) - position(a));
    return position(nearest) >= 0 && nearest === VALUES.get(text) ? [nearest] : [];
  });
  return NAMES.filter((name) => found.includes(name));
}

test.each([
  ["studies", "A4"],
  ["suites", "Letter"],
])("a printed report of %s has every method's column under its heading, on %s", async (kind, format) => {
  const page = await browser.newPage({ viewport: { width: 640, height: 900 } });
  await page.goto(`${origin}/v1/${kind}/many/report.html`);
  const path = join(cwd, `${kind}.pdf`);
  await page.pdf({ path, format, margin: { left: "2cm", right: "2cm", top: "2cm", bottom: "2cm" } });
  const sheets = await sheetsOf(path);
  expect(methodsWithColumns(sheets)).toEqual(NAMES);

  const headings = await page.locator("h2, h3").allTextContents();
  const lastLines = sheets.map(({ words }) => {
    const foot = Math.max(...words.map(({ top }) => top));
    return words.flatMap(({ text, top }) => (top > foot - 2 ? [text] : [])).join(" ");
  });
  expect(lastLines.filter((line) => headings.includes(line) || /^Part \d/.test(line))).toEqual([]);

  await page.emulateMedia({ media: "print" });
  const overhangs = await page.$$eval("table", (tables) =>
    tables.map((table) => table.getBoundingClientRect().right - table.parentElement.getBoundingClientRect().right),
  );
  expect(Math.max(...overhangs)).toBeLessThan(1);
  await page.close();
});

test.each(["studies", "suites"])("the LaTeX of %s has them too, on the paper, with booktabs alone", async (kind) => {
  writeFileSync(join(cwd, "summary.tex"), await api.get(`/v1/${kind}/many/summary.tex`));
  const paper = String.raw`\documentclass{article}\usepackage{booktabs}\begin{document}\input{summary}\end{document}`;
  writeFileSync(join(cwd, "paper.tex"), paper);
  const log = await sh("pdflatex -interaction=nonstopmode -halt-on-error paper.tex", { cwd });
  expect(log).not.toMatch(/Float too large/);
  const sheets = await sheetsOf(join(cwd, "paper.pdf"));
  expect(methodsWithColumns(sheets)).toEqual(NAMES);
  for (const { words, width } of sheets)
    expect(words.filter(({ left, right }) => left < 30 || right > width - 30)).toEqual([]);
});

test("on a phone, long names widen no page, and leave most of a table's width to its figures", async () => {
  const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
  const [{ id }] = (await api.get("/v1/sessions?study=many")).sessions;
  const entry = `/benchmarks/${LONGEST}?entry=${NAMES.at(-1)}`;
  for (const path of ["/", "/studies/many", "/suites/many", entry, `/sessions/${id}`]) {
    await page.goto(origin + path);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(390);
    const widths = await page.$$eval(".scroll", (boxes) =>
      boxes.flatMap((box) => (box.scrollWidth > box.clientWidth && box.querySelector("th")?.offsetWidth) || []),
    );
    expect(Math.max(0, ...widths), path).toBeLessThan(390 / 2);
  }
  await page.close();
});
