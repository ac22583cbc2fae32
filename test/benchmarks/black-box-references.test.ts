import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BLACK_BOX_REFERENCES } from "../../bench/entrants/black-box.mjs";
import { referenceEntries, referenceFolder } from "../../src/benchmarks/references.js";
import { STANDARD_NAMES, standardBenchmark } from "../../src/benchmarks/standard.js";
import { useApi } from "../support/api.js";

const api = useApi();

test.each(STANDARD_NAMES)("each reference entry of %s has a title, and a citation unless it is a control", (name) => {
  const entries = referenceEntries(name);
  expect(entries.length).toBeGreaterThan(6);
  expect(entries.filter(({ title }) => !title)).toEqual([]);
  expect(entries.filter(({ citation, about }) => !citation && !about.startsWith("A control"))).toEqual([]);
});

describe.each(["black-box-1", "black-box-2"])("%s", (standard) => {
  test.each(BLACK_BOX_REFERENCES)("ships $name whole, as it is described", ({ entry, script, ...described }) => {
    const file = JSON.parse(readFileSync(`${referenceFolder(standard)}/${entry}.json`, "utf8"));
    const { digest } = standardBenchmark(standard);
    expect(file).toMatchObject({ ...described, digest, script: `${script} ${standard}` });
    expect(file.regrets.map(({ length }) => length)).toEqual(Array(210).fill(10));
  });

  test("has R-NSGA-II clearly ahead of NSGA-II, and NSGA-II of random search", async () => {
    const { entries } = await api.get(`/v1/benchmarks/${standard}/summary`);
    expect(entries).toHaveLength(BLACK_BOX_REFERENCES.length);
    const [first, second, third] = ["R-NSGA-II ", "NSGA-II ", "random search"].map(
      (start) => entries.find(({ name }) => name.startsWith(start)).interval,
    );
    expect([first.low > second.high, second.low > third.high]).toEqual([true, true]);
  });
});
