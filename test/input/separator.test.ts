import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readFront } from "../../src/input/table/table.js";

const file = (name) => readFileSync(new URL(`../fixtures/faults/${name}`, import.meta.url));
const FRONT = [
  [0.31, 62.5],
  [0.42, 58.1],
  [0.58, 55.4],
];
const frontIn = (text, options) => readFront(Buffer.from(text), options).front.paretoFront;

test.each([
  ["label-with-number.tsv", "2,3"],
  ["label-with-number.tsv", undefined],
  ["label-after-comma.csv", "drag,noise"],
  ["label-after-comma.csv", undefined],
])("the labels of %s stay whole, with the columns %s", (name, columns) =>
  expect(readFront(file(name), { columns }).front).toMatchObject({ ideal: [0.31, 55.4], paretoFront: FRONT }),
);

test("a label with spaces and numbers never moves a column, under any mark, with or without a header", () =>
  fc.assert(
    fc.property(
      fc.record({
        mark: fc.constantFrom("\t", ";", "; ", ",", ", ", "|", " | "),
        stem: fc.constantFrom("Wing ", "NACA 24", "run 3 of ", "Mk 2 5 1", "type A ", "7 m wing "),
        heading: fc.constantFrom(undefined, "design", "design name", "name of the design"),
        at: fc.nat(2),
        hasCommas: fc.boolean(),
      }),
      ({ mark, stem, heading, at, hasCommas }) => {
        const cell = (value) => (hasCommas && !mark.includes(",") ? String(value).replace(".", ",") : value);
        const rows = FRONT.map((row, index) => row.map(cell).toSpliced(at, 0, stem + (7 - 2 * index)));
        const header = heading ? [["drag", "noise"].toSpliced(at, 0, heading)] : [];
        const text = [...header, ...rows].map((cells) => cells.join(mark)).join("\n");
        expect(frontIn(text, { columns: [1, 2, 3].toSpliced(at, 1).join() })).toEqual(FRONT);
      },
    ),
    { numRuns: 500 },
  ));

test.each([
  ["a list in a cell", "sizes\tdrag\tnoise\tnote", (row) => `A,1,2,3,4,5,6,B\t${row.join("\t")}\tok`, "2,3"],
  ["a list that has more numbers than its row", "name,drag,noise,bits", (row) => `A,${row.join(",")},1;0;1`, "2,3"],
  ["decimal commas under a title", "Front, run A, final", (row) => row.join(";").replaceAll(".", ","), undefined],
  ["decimal commas between spaces", "drag,N noise,dB", (row) => row.join(" ").replaceAll(".", ","), undefined],
  ["both spaces and tabs", "name size drag noise", (row) => `A 1\t${row.join("\t")}`, "3,4"],
])("reads %s", (_, top, line, columns) =>
  expect(frontIn([top, ...FRONT.map(line)].join("\n"), { columns })).toEqual(FRONT),
);

test("thousands that a space groups are refused, not cut into columns", () =>
  expect(() => frontIn("name\tcost\tmass\nA\t1 200\t3 500\nB\t2 100\t700", { columns: "2,3" })).toThrow(
    /"[12] [12]00" is not a finite number/,
  ));

test("where two marks both give numbers and no header decides, it asks for one", () =>
  expect(() => frontIn("A,0.31,62.5,1;0;1\nB,0.42,58.1,0;1;0", { columns: "2,3" })).toThrow(/Add a header/));

test.each([
  ["aligned", ["Wing 7  ", "Fin 5   ", "Tail 2  "], "  "],
  ["aligned, with longer labels", ["Wing 7 3  ", "Fin 5 1   ", "Tail 2 9  "], "  "],
  ["with single spaces", ["Wing 7 ", "Wing 5 ", "Wing 2 "], " "],
])("labels with spaces in a table of spaces, %s, are refused", (_, labels, gap) => {
  const tableOf = (firsts) =>
    [["design", "drag", "noise"].join(gap), ...FRONT.map((row, at) => firsts[at] + row.join(gap))].join("\n");
  for (const columns of ["2,3", undefined]) expect(() => frontIn(tableOf(labels), { columns })).toThrow(/in quotes/);
  const inQuotes = labels.map((label) => `"${label.trim()}"${gap}`);
  expect(frontIn(tableOf(inQuotes), { columns: "2,3" })).toEqual(FRONT);
});

test.each([
  [
    "Pareto front\n1.0 -2.0  3.0\n2.0 -3.0  1.0",
    [
      [1, -2, 3],
      [2, -3, 1],
    ],
  ],
  ["drag noise\nA 0.31 62.5\nA 0.42 58.1\nB 0.58 55.4", FRONT],
])("%j has no split label", (text, front) => expect(frontIn(text, {})).toEqual(front));
