import fc from "fast-check";
import { expect, test } from "vitest";
import { readRoster } from "../../src/input/roster.js";

const namesIn = (text, column, encoding = "utf8") => readRoster(Buffer.from(text, encoding), column).names;

test.each([
  ["a plain list", "red\nblüe team\n007"],
  ["marks, spaces, blank lines and a comment", "\ufeff# Autumn\r\n red \r\n\r\nblu\u0308e\u00a0 team\r\n007\r\n"],
  ["a spreadsheet's empty cells", ';;\n;"red";\n;blüe team;\n;007;\n;;\n'],
  ["one column with a header", "Name\nred\nblüe team\n007\n"],
  ["a table below a title", 'sep=;\nAutumn class;;\n\nRoom;Team;Note\n1;red;"late; ill"\n2;blüe team;\n3;007;a, b\n'],
  ["tabs", "id\tstudent_name\n1\tred\n2\tblüe team\n3\t007\n"],
])("reads %s", (_, text) => {
  for (const encoding of ["utf8", "utf16le"])
    expect(namesIn(text, undefined, encoding)).toEqual(["red", "blüe team", "007"]);
});

test("says when it has guessed the code page", () =>
  expect(readRoster(Buffer.from("blüe", "latin1"))).toEqual({ names: ["blüe"], isGuessed: true }));

test("keeps a comma that is quoted, or under a header of one column", () => {
  expect(namesIn('"red, dark"\nblue')).toEqual(["red, dark", "blue"]);
  expect(namesIn("name\nred, dark\nblue")).toEqual(["red, dark", "blue"]);
});

test("takes the column that is named, whatever its cells hold", () =>
  fc.assert(
    fc.property(fc.uniqueArray(fc.stringMatching(/^[a-z][a-z,;"|]{0,6}[a-z]$/), { minLength: 1 }), (names) => {
      const rows = names.map((name) => `x,"${name.replaceAll('"', '""')}"`);
      expect(namesIn(["name,Login", ...rows].join("\n"), "login")).toEqual(names);
    }),
  ));

test.each([
  ["red,1\nblue,2", /Line 1 has several cells/],
  ["name,team\na,red", /Line 1 has the columns/],
  ["name,room\nred, dark,1", /Line 2 has more cells/],
  ["name,room\n,1", /Line 2 has no name/],
  ["red\n\nRed", /Line 3 .* as line 1/],
  ["..", /Line 1 has no name/],
  ["name\n", /no name in it/],
  ["PK\x03\x04", /xlsx/],
])("refuses %j", (text, message) => expect(() => namesIn(text)).toThrow(message));
