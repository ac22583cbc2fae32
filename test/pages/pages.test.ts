import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { bestInPercent, quartilesOf } from "../../src/pages/study/curves.js";
import { playRun, useApi } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

const api = useApi();

async function visit(url) {
  const { status, text, headers } = await api.call("GET", url);
  expect(status, text).toBe(200);
  expect(headers["content-security-policy"]).toContain("default-src 'none'");
  expect(
    text.replace(/base64,[^"]+|sha256-[^&]+|<script.*/gs, "").match(/.{0,40}(NaN|undefined|Infinity|\[object)/g),
  ).toBeNull();
  const { document } = parseHTML(text);
  const all = (selector) => [...document.querySelectorAll(selector)];
  return {
    all,
    text: document.querySelector("main").textContent.replace(/\s+/g, " "),
    files: all("figure a[download$='.svg']").map((link) => link.getAttribute("download")),
  };
}

describe("home", () => {
  test("shows how to start, then lists sessions in pages", async () => {
    expect((await visit("/")).text).toMatch(/exact-1.*rpmaspirations57.5.*curl http/);
    for (let index = 0; index < 16; index++) await api.open({ label: `number ${index}` });
    const first = await visit("/");
    expect(first.all("[aria-label^=Sessions] tbody tr")).toHaveLength(15);
    expect((await visit(first.all("a[rel=next]")[0].getAttribute("href").split("#")[0])).text).toContain("number 0");
    expect((await visit("/?sessions=9")).text).toMatch(/number 0.*Page 2 of 2/);
  });

  test("a browser gets a page for an error", async () => {
    expect(await api.call("GET", "/sessions/gone", undefined, { accept: "text/html" })).toMatchObject({
      status: 404,
      type: "text/html",
    });
  });
});

describe("a session's page", () => {
  test("explains any chosen iteration, and draws its boxes", async () => {
    const { id } = await api.send(await api.send(await api.open(), [[0.4, 0.6]]), []);
    const second = await visit(`/sessions/${id}?iteration=2`);
    expect(second.text).toContain("0.2201, against 0.1701 for the next best");
    expect(second.files).toEqual(["value.svg", "region-2.svg", "volume.svg", "pool.svg"]);
    const boxes = (page) => page.all("g[data-mark=rect]").map((group) => group.children.length);
    expect(boxes(second)).toEqual([2, 1]);
    expect(boxes(await visit(`/sessions/${id}`))).toEqual([1, 1, 1]);
  });

  test.each([
    ["a new session", {}, []],
    ["an exhausted region", {}, [[]]],
    [
      "reference-vector",
      { decisionMaker: { kind: "reference-vector", imperfections: { ignoredObjectives: 1 } } },
      [[], [[0.4, 0.6]]],
    ],
    [
      "largest-gap, beyond the box",
      { decisionMaker: { kind: "largest-gap" }, valueFunction: { kind: "sigmoid" } },
      [[[5, 5]]],
    ],
    ["15 objectives", unitBox(15), [spherePoints(3, 15, seeded(1))]],
    [
      "a volume beyond a double",
      { ideal: times(32, () => 0), nadir: times(32, () => 1e12) },
      [[times(32, (axis) => 1e10 * (axis + 1))]],
    ],
  ])("draws %s", async (_, settings, iterations) => {
    let session = await api.open(settings);
    for (const rows of iterations) session = await api.send(session, rows);
    for (const query of ["", "?iteration=99&x=2&y=2"])
      expect((await visit(`/sessions/${session.id}${query}`)).files.join()).toMatch(/region-/);
  });
});

describe("a study's page", () => {
  test("shows progress until every run has ended, and has a heat map for each method of a grid", async () => {
    await api.ok("PUT", "/v1/studies/grid", { ...unitBox(2), instances: { grid: [[1, 2], [1]] } });
    expect((await visit("/studies/grid")).text).toContain("nothing to compare");
    for (const instance of [1, 2]) await playRun(api, "grid", "a", instance, [[[0.4, 0.6]]]);
    await playRun(api, "grid", "b", 1, [[[0.3, 0.6]], [[0.6, 0.2]]]);
    expect((await visit("/studies/grid")).all("progress")).toHaveLength(2);
    await playRun(api, "grid", "b", 2, [], { end: { failure: "gave up" } });
    const page = await visit("/studies/grid");
    expect(page.all("progress")).toHaveLength(0);
    expect(page.files.filter((file) => file.startsWith("grid"))).toHaveLength(4);
    for (const link of page.all("main a[href^='/']"))
      expect((await api.call("GET", link.getAttribute("href"))).status).toBe(200);
  });

  test("as a report it refers to nothing outside itself, and has what is needed to repeat it", async () => {
    const report = await visit("/v1/studies/grid/report.html");
    expect(
      report.all("[href], [src], script").filter((element) => !element.getAttribute("href")?.startsWith("data:")),
    ).toEqual([]);
    expect(report.text).toMatch(/Computed by adm \d+\.\d+\.\d+, with the seed 1/);
    expect((await api.call("PUT", "/v1/studies/grid", report.all("pre").at(-1).textContent)).status).toBe(200);
  });

  test("its curves are quartiles of the best so far, and a run that has ended keeps its figure", () => {
    const run = (...values) => ({ steps: values.map((relativeValue) => ({ relativeValue })) });
    const tracks = [run(0.5, 0.25, 0.75), run(undefined, 0.25), run(1)].map((own) => bestInPercent(own));
    expect(quartilesOf(tracks, 3).map(Object.values)).toEqual([
      [1, 25, 50, 75],
      [2, 37.5, 50, 75],
      [3, 50, 75, 87.5],
    ]);
  });
});

test("users' text stays text on every page and in every chart", async () => {
  const text = `<img src=x id=own>"'&`;
  const name = encodeURIComponent(text);
  const objectives = [{ name: text }, { name: "b" }];
  await api.ok("PUT", `/v1/studies/${name}`, {
    ...unitBox(2),
    objectives,
    label: text,
    instances: {
      grid: [
        [1, 2],
        [1, 2],
      ],
    },
  });
  const run = await playRun(api, text, text, 1, [[[0.4, 0.6]]]);
  const failed = await playRun(api, text, "b", 2, [], { end: { failure: text } });
  await playRun(api, text, "b", 1, [[[0.3, 0.6]]]);
  const labelled = await api.open({ label: text });
  for (const url of [
    "/",
    `/studies/${name}`,
    `/studies/${name}?sort=${name}&reference=${name}&methods=${name}&by=${name}`,
    `/sessions/${run.id}?sort=${name}&methods=${name}`,
    `/v1/studies/${name}/report.html`,
    ...[run, failed, labelled].map(({ id }) => `/sessions/${id}`),
  ]) {
    const page = await visit(url);
    expect([page.all("img, #own"), page.text]).toEqual([[], expect.stringContaining(text)]);
    for (const link of page.all("a[download$='.svg']")) {
      const svg = Buffer.from(link.getAttribute("href").split(",")[1], "base64").toString();
      expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
      expect(svg).not.toContain("<img");
    }
  }
});
