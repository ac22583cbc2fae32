import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../src/api/refusal.js";
import { readFront, readSolutions } from "../../src/input/table/table.js";
import { vector } from "../support/arbitraries.js";

const ROWS = [
  [0.5, 1500],
  [-1, 2.25],
  [3.5, 0.125],
];
const bytes = (text) => (typeof text === "string" ? Buffer.from(text) : text);
const front = (text, options = {}) => readFront(bytes(text), options).front;
/** With bounds of the user's own, any rows will do. */
const BOUNDED = { settings: '{"nadir": [1, 1]}' };
const solutions = (text, options = {}, names = ["cost", "mass"]) => readSolutions(bytes(text), names, options);

describe("the same rows come from", () => {
  test.each([
    ["commas and spaces", "0.5, 1500\n-1, 2.25\n3.5, 0.125"],
    ["runs of spaces", "   0.5   1500 \n  -1     2.25\n 3.5 \t .125\n"],
    ["semicolons and decimal commas", "0,5;1500\n-1;2,25\n3,5;0,125\n"],
    ["quoted decimal commas", '"0,5",1500\n-1,"2,25"\n"3,5","0,125"\n'],
    ["a trailing separator and CR", "0.5,1500,\r-1,2.25,\r3.5,0.125,\r"],
    ["Fortran and a typographic minus", "5.0D-01 1.5D+03\n−1 2.25\n+3.5 1.25e−1"],
    [
      "a title, comments and blank rows",
      "Front of run 3,\n,\n# note\ncost,mass\n0.5,1500 # best\n\n-1,2.25\n,\n3.5,0.125\n",
    ],
    ["a comment that could be a header", "# run three, final\n0.5,1500\n-1,2.25\n3.5,0.125"],
    ["a title alone", "Results for run 3\n0.5 1500\n-1 2.25\n3.5 0.125"],
    ["a header in another order", "MASS,cost\n1500,0.5\n2.25,-1\n0.125,3.5"],
    ["numpy's commented header", "# mass cost\n1500 0.5\n2.25 -1\n0.125 3.5"],
    ["pandas, with its index", ",cost,mass\n0,0.5,1500\n4,-1,2.25\n7,3.5,0.125"],
    ["pandas, with no names", ",0,1\n0,0.5,1500\n1,-1,2.25\n2,3.5,0.125"],
    ["R's write.csv", '"","V1","V2"\n"1",0.5,1500\n"2",-1,2.25\n"3",3.5,0.125'],
    ["R's write.table", '"mass" "cost"\n"1" 1500 0.5\n"2" 2.25 -1\n"3" 0.125 3.5'],
    ["row numbers and no header", "1,0.5,1500\n2,-1,2.25\n3,3.5,0.125"],
    ["further columns", "id,mass,note,cost\na,1500,,0.5\nb,2.25,ok,-1\nc,0.125,NA,3.5"],
    [
      "quoted cells with separators, quotes and lines",
      'note,cost,mass\n"a, ""b""\n# c\nd",0.5,1500\n5" pipe,-1,2.25\n "" ,3.5,0.125',
    ],
    ["a column whose name ends in #", "Run #\tmass\tcost\n7\t1500\t0.5\n7\t2.25\t-1\n8\t0.125\t3.5"],
    ["a commented header with commas, above spaces", "# mass,cost\n1500 0.5\n2.25 -1\n0.125 3.5"],
    ["a plain header with commas, above tabs", "mass,cost\n1500\t0.5\n2.25\t-1\n0.125\t3.5"],
    ["a labelled header above further comments", "# Columns: mass cost\n# -----\n1500,0.5\n2.25,-1\n0.125,3.5"],
    ["prose that names the objectives in their order", "# cost against mass\n0.5,1500\n-1,2.25\n3.5,0.125"],
    ["pandas, with a named index", "id,0,1\n0,0.5,1500\n1,-1,2.25\n2,3.5,0.125", { columns: "2,3" }],
    ["a printed data frame", "     0        1\n0  0.5 1500.000\n1 -1.0    2.250\n2  3.5    0.125"],
    ["R's row names after sampling", '"mass" "cost"\n"3" 1500 0.5\n"3.1" 2.25 -1\n"1" 0.125 3.5'],
    ["R's row names without a header", '"7" 0.5 1500\n"2" -1 2.25\n"9" 3.5 0.125'],
    ["a printed frame, sorted", "   mass cost\n7 1500 0.5\n2 2.25 -1\n9 0.125 3.5"],
    ["Octave's display", "F =\n\n   0.5 1500\n  -1 2.25\n   3.5 0.125\n"],
    ["a printed R matrix", "     [,1]     [,2]\n[1,]  0.5 1500.000\n[2,] -1.0    2.250\n[3,]  3.5    0.125"],
    ["Python's lists, below a header", "mass, cost\n[1500, 0.5]\n[2.25, -1]\n[0.125, 3.5]\n"],
    ["tuples with commas", "(0.5, 1500),\r\n(-1, 2.25),\r\n(3.5, 0.125)"],
    ["numpy's scalars", "[np.float64(0.5), np.int64(1500)]\n[np.float64(-1.0), np.float64(2.25)]\n[3.5, 0.125]"],
    ["a printed array with a wrapped row", "[[ 5.0e-01\n   1.5e+03]\n [-1.  2.25]\n [ 3.5  0.125]]"],
    ["an array's repr", "array([[0.5, 1500.],\n       [-1., 2.25],\n       [3.5, 0.125]], dtype=float32)"],
    ["a list of arrays", "[array([0.5, 1500.]), array([-1., 2.25]), array([3.5, 0.125])]"],
    ["JSON", JSON.stringify(ROWS)],
    ["indented JSON", JSON.stringify(ROWS, null, 2)],
    ["a MATLAB matrix", "F = [0.5 1500; -1 2.25;\n3.5 0.125];"],
    ["Mathematica's braces", "{{0.5, 1500}, {-1, 2.25}, {3.5, 0.125}}"],
  ])("%s", (_, text, options = {}) => expect(solutions(text, options).solutions).toEqual(ROWS));

  test("any mix of separators, encodings and decorations", () => {
    const dialect = fc.record({
      separator: fc.constantFrom(",", ";", "\t", "  ", " ", ", "),
      encoding: fc.constantFrom("utf8", "utf8 with a mark", "utf16le", "utf16be", "latin1"),
      newline: fc.constantFrom("\n", "\r\n"),
      ...Object.fromEntries(
        ["header", "title", "comments", "blanks", "quotes", "trailing", "index", "comma"].map((flag) => [
          flag,
          fc.boolean(),
        ]),
      ),
    });
    const number = fc
      .oneof(
        fc.double({ min: -1e12, max: 1e12, noNaN: true }),
        fc.integer().map((x) => x / 1000),
      )
      .map((x) => x + 0.5);
    const tables = fc
      .integer({ min: 2, max: 5 })
      .chain((k) => fc.array(vector(k, number), { minLength: 1, maxLength: 6 }));
    fc.assert(
      fc.property(tables, dialect, (rows, d) => {
        const names = rows[0].map((_, axis) => `größe${axis}`);
        const cell = (x) => (d.comma && d.separator === ";" ? String(x).replace(".", ",") : String(x));
        const quote = (text) => (d.quotes || (text === "" && d.separator.trim() === "") ? `"${text}"` : text);
        const line = (first, cells) =>
          [...(d.header && d.index ? [first] : []), ...cells].map(quote).join(d.separator) +
          (d.trailing ? d.separator : "");
        const lines = [
          ...(d.title ? ["Results"] : []),
          ...(d.comments ? ["# made by hand"] : []),
          ...(d.header ? [line("", names)] : []),
          ...rows.flatMap((row, index) => [line(String(index), row.map(cell)), ...(d.blanks ? [""] : [])]),
        ];
        const text = (d.encoding.length > 6 ? "\ufeff" : "") + lines.join(d.newline);
        const encoded = Buffer.from(text, d.encoding.startsWith("utf16") ? "utf16le" : d.encoding.split(" ")[0]);
        const read = front(d.encoding === "utf16be" ? encoded.swap16() : encoded, BOUNDED);
        expect(read.paretoFront).toEqual(rows);
        expect(read.objectives.map(({ name }) => name)).toEqual(
          d.header ? names : names.map((_, axis) => `f${axis + 1}`),
        );
      }),
    );
  });
});

describe("columns", () => {
  const text = "x,cost,yield €\n9,1,2\n8,3,10\n";

  test("are picked by name, number or range, and give the ideal and nadir by their senses", () => {
    for (const columns of ["cost,yield €", "2,3", "2-3", "COST, 3", "c*,y*"]) {
      expect(front(text, { columns, senses: "min,Maximize" })).toMatchObject({
        ideal: [1, 10],
        nadir: [3, 2],
        objectives: [{ name: "cost" }, { sense: "max" }],
      });
    }
  });

  test("keep their names in Windows-1252, with a warning", () => {
    const legacy = Buffer.from(text.replace("€", "\x80"), "latin1");
    expect(readFront(legacy, { columns: "1,3" })).toMatchObject({
      front: { objectives: [{}, { name: "yield €" }] },
      warnings: [{ code: "guessed-encoding", message: expect.stringContaining('"yield €"') }],
    });
    expect(readFront(legacy, { columns: "1,2" }).warnings).toEqual([]);
  });

  test("keep their names above a line of units, and a blank one between them is no objective", () => {
    const { objectives, paretoFront } = front("cost,,mass\n$,,kg\n1,,2\n3,,1");
    expect([objectives.map(({ name }) => name), paretoFront]).toEqual([
      ["cost", "mass"],
      [
        [1, 2],
        [3, 1],
      ],
    ]);
  });

  test("can be the variables", () => {
    expect(solutions("1,2,3\n4,5,6", { variables: "1" })).toMatchObject({
      solutions: [
        [2, 3],
        [5, 6],
      ],
      variables: [[1], [4]],
    });
  });

  test("with other names are taken in order only if the session has no names of its own", () => {
    expect(solutions("a,b\n1,2", {}, ["f1", "f2"]).solutions).toEqual([[1, 2]]);
    expect(() => solutions("a,b\n1,2")).toThrow(/no column for "cost" and "mass"/);
    expect(() => solutions("f2,b\n1,2", {}, ["f1", "f2"])).toThrow(/no column for "f1"/);
  });

  test("with a header and no rows are an iteration with no solutions", () =>
    expect(solutions("cost,mass\n").solutions).toEqual([]));
});

describe("refusals", () => {
  test.each(["", "nan", "NA", "inf", "-Inf", "3.14-114", "#N/A", "1e999", "12%", "0x10", "1.234.5", "oops"])(
    "the cell %j, wherever it is",
    (bad) => {
      for (const [line, column] of [
        [1, 1],
        [1, 2],
        [2, 1],
        [3, 2],
      ]) {
        const cells = ROWS.with(line - 1, ROWS[line - 1].with(column - 1, bad));
        expect(() => front(cells.join("\n"))).toThrow(`Line ${line}, column ${column}:`);
      }
    },
  );

  test.each([
    ["1 2 3\n4 5\n7 8 9.5", /Line 2, column 3/],
    ["a,b\n1,2\n3,4,5\n6,7", /Line 3, column 3/],
    ["1.5;2,5\n3;4", /one decimal mark/],
    ["1,500\t2\n2,250\t1", /thousands separator/],
    ["0,1,2\n0.5,0.5,0.5\n0.1,0.2,0.9", /Line 1 \(0, 1, 2\) may be a solution/],
    ["1,5,6\n2,4,7\n3,3,8", /may hold row numbers/],
    ['a,b\n1,"2\n3,4', /quotation marks/],
    ["1\n2", /1 column/],
    ["a;b\n950;2\n1.200;1", /point in "1.200" may be a decimal mark or a thousands/],
    ["1,2,3\n.1,.9,.5\n.2,.8,.5\n.3,.7,.4\n.4,.6,.4\n.5,.5,.1", /Line 1 \(1, 2, 3\) may be a solution/],
    ["0,1\n120,340\n200,150", /line 1 dominates all others.*"header" to true or false/],
    ["cost mass\n3 10 9.5\n17 25 4.25", /title, or a header above row names.*"header" to true or false/],
    ["[0.1, 0.2] [1, 9]\n[0.3, 0.4] [2, 8]", /Line 1|no rows/],
    ["([0.1, 0.2], [1, 9])\n([0.3, 0.4], [2, 8])", /Line 1|no rows/],
    ["[[1. 9.]\n ...\n [8. 2.]]", /Line|no rows/],
    ["[1, 9]\n[2, nan]\n[3, 4]", /Line 2, column 2/],
    ['[{"cost": 1, "mass": 2}]', /JSON with named fields/],
    ["# nothing", /no rows/],
    ["PK\x03\x04....", /\.xlsx.*CSV/],
    ["MATLAB 5.0 MAT-file, Platform", /\.mat.*writematrix/],
  ])("%j", (text, detail) => expect(() => front(text)).toThrow(detail));

  test("an option settles what is ambiguous", () => {
    expect(front("1,500\t2\n2,250\t1", { decimal: "comma" }).ideal).toEqual([1.5, 1]);
    expect([true, false].map((header) => front("0,1,2\n0.5,0.5,0.5\n1,0,0", { header }).paretoFront.length)).toEqual([
      2, 3,
    ]);
    expect(front("a;b\n950;2\n1.200;3", { decimal: "point" }).ideal).toEqual([1.2, 2]);
    expect(front("# cost mass\n1,9\n5,2", { header: true })).toMatchObject({
      objectives: [{ name: "cost" }, {}],
      ideal: [1, 2],
    });
    const filtered = "cost mass\n3 10 9.5\n17 25 4.25\n22 60 1";
    expect([true, false].map((header) => front(filtered, { header }).ideal)).toEqual([
      [10, 1],
      [3, 10, 1],
    ]);
    expect(readFront(bytes("0,1\n0.5,0.5"), {})).toMatchObject({
      front: { ideal: [0, 0.5] },
      warnings: [{ code: "possible-header" }],
    });
  });

  test("any text gives finite numbers or a refusal", () => {
    const text = fc
      .array(fc.constantFrom(...'019.,;-e\t\n "#a|[]()', "\r\n", "1.5", "\n2,3", "f1", "f2", "//", "id"), {
        maxLength: 40,
      })
      .map((parts) => parts.join(""));
    fc.assert(
      fc.property(fc.oneof(text, fc.uint8Array()), (input) => {
        for (const read of [() => front(input).paretoFront, () => solutions(input).solutions]) {
          try {
            expect(read().flat().every(Number.isFinite)).toBe(true);
          } catch (error) {
            if (!(error instanceof Refusal)) throw error;
          }
        }
      }),
      { numRuns: 2000 },
    );
  });
});

test.each([
  ["lines", "1,2\n".repeat(400_000), /too many rows: the limit is 100,000/],
  ["lines that end in two ways", `\n${"1,2\r".repeat(400_000)}`, /too many rows/],
  ["bracketed rows", `[${"[1,2],".repeat(310_000)}]`, /too many rows/],
  ["columns", "1,".repeat(200_000), /too many columns: the limit is 100,000/],
  ["quoted columns", '"1" '.repeat(200_000), /too many columns/],
])("too many %s are refused by the limit", (_, text, detail) => expect(() => front(text)).toThrow(detail));
