import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { figure, shortened } from "../../src/pages/chart.js";
import { penOf } from "../../src/pages/pens.js";
import { table } from "../../src/pages/table.js";
import { times } from "../support/numbers.js";

test("no two of a benchmark's most entries share a colour, and the first twelve are far apart", () => {
  const colours = times(220, (index) => penOf(index).colour);
  expect(new Set(colours).size).toBe(220);
  const rgb = colours.slice(0, 12).map((colour) => [...Buffer.from(colour.slice(1), "hex")]);
  const gaps = rgb.flatMap((a, index) =>
    rgb.slice(0, index).map((b) => Math.hypot(...a.map((level, axis) => level - b[axis]))),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(60);
});

test("the printed parts of a table have every column once, each with its heading and the labels", () => {
  const word = fc.string({ minLength: 1, maxLength: 60 });
  const tables = fc.array(fc.tuple(word, word), { minLength: 3, maxLength: 40, size: "max" });
  let split = 0;
  fc.assert(
    fc.property(tables, fc.integer({ min: 1, max: 2 }), (columns, labels) => {
      const { markup } = table(
        "t",
        columns.map(([head]) => head),
        [columns.map(([, cell]) => cell)],
        labels,
      );
      const { document } = parseHTML(`<main>${markup}</main>`);
      const parts = [...document.querySelectorAll(".printed table")];
      split += Number(parts.length > 0);
      const read = (parts.length > 0 ? parts : [document.querySelector("table")]).map((part) => {
        const cells = part.querySelectorAll("td");
        return [...part.querySelectorAll("th")].map((head, index) => [head.textContent, cells[index].textContent]);
      });
      for (const part of read) expect(part.slice(0, labels)).toEqual(columns.slice(0, labels));
      expect(read.flatMap((part) => part.slice(labels))).toEqual(columns.slice(labels));
    }),
    { seed: 1, numRuns: 50 },
  );
  expect(split).toBeGreaterThan(10);
});

test("names that differ only at their end stay apart in a chart", () => {
  const names = ["1", "2"].map((end) => "reference_point_".repeat(5) + end);
  expect(names.map((name) => shortened(name, 9))).toEqual(["refe…nt_1", "refe…nt_2"]);
  const keys = names.map((label) => ({ label, colour: "red", mark: "dot" }));
  const { document } = parseHTML(figure({ file: "f", title: "t", caption: "c", keys, plot: {} }).markup);
  expect(document.querySelector("svg").textContent).toBe(names.join(""));
});
