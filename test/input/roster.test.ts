import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRoster } from "../../src/input/roster/roster.js";

const namesIn = (text, column, encoding = "utf8") => readRoster(Buffer.from(text, encoding), { column }).names;

test.each([
  ["a plain list", "red\nblüe team\n007"],
  ["marks, spaces, blank lines and a comment", "\ufeff# Autumn\r\n red \r\n\r\nblu\u0308e\u00a0 team\r\n007\r\n"],
  ["a spreadsheet's empty cells", ';;\n;"red";\n;blüe team;\n;007;\n;;\n'],
  ["one column with a header", "Name\nred\nblüe team\n007\n"],
  ["a table below a title", 'sep=;\nAutumn class;;\n\nRoom;Team;Note\n1;red;"late; ill"\n2;blüe team;\n3;007;a, b\n'],
  ["a list below a title", "Autumn class\n\nLogin ID\nred\nblüe team\n007"],
  ["tabs", "id\tstudent_name\n1\tred\n2\tblüe team\n3\t007\n"],
])("reads %s", (_, text) => {
  for (const encoding of ["utf8", "utf16le"])
    expect(namesIn(text, undefined, encoding)).toEqual(["red", "blüe team", "007"]);
});

test("says when it has guessed the code page", () =>
  expect(readRoster(Buffer.from("blüe", "latin1"))).toMatchObject({ names: ["blüe"], isGuessed: true }));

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
  ["Weiß\nWEISS", /Line 2 .* as line 1/],
  ["..", /Line 1 has a name that has nothing but dots/],
  ["red\nTeam\nblue", /Line 2 .*--column/],
  ["Sähköposti\na@example.org\nb@example.org", /Line 1 .*--column/],
  ["Opiskelija\n1001\n1002", /Line 1 .*--column/],
  ["#1001\n#1002", /no name in it.*lines 1 .* and 2/],
  ["name\n", /no name in it/],
  ["E-mail address\n", /no name in it/],
  ['id,name\n#1,"red\ndark",', /Line 2 ends inside quotes/],
  ["PK\x03\x04", /xlsx/],
])("refuses %j", (text, message) => expect(() => namesIn(text)).toThrow(message));

const rosterIn = (name, options) =>
  readRoster(readFileSync(new URL(`../fixtures/faults/roster-${name}.csv`, import.meta.url)), options);
const linesLeftOut = ({ notes }) =>
  notes
    .flatMap((note) => (note.startsWith("Left out") ? note.replace(/\(".*?"\)/g, "").match(/\d+/g) : []))
    .map(Number);
const TWO = ["Family1, Given1", "Family2, Given2"];

test.each([
  ["gradebook", undefined, TWO, [2, 5]],
  ["other-heading", undefined, ["user1@example.org", "user2@example.org"], []],
  ["role-column", "last name", ["Family1", "Family2"], []],
  ["hash-ids", "Last Name", ["Family1", "Family2", "Family3"], []],
  ["hash-ids", "OrgDefinedId", ["#1001", "#1002", "#1003"], []],
  ["teams", "group_name", ["Owls", "Larks"], [5]],
  ["classroom", "identifier", TWO, []],
  ["classroom", "name", ["nick1"], [3]],
])("reads the export %s with the column %s, and says which lines it left out", (name, column, names, lines) => {
  const roster = rosterIn(name, { column });
  expect([roster.names, linesLeftOut(roster)]).toEqual([names, lines]);
});

test.each(["role-column", "classroom", "teams", "hash-ids"])("asks for the column of the export %s", (name) =>
  expect(() => rosterIn(name)).toThrow(/--column/),
);

test("only teams may repeat", () => {
  const table = Buffer.from("login,project\na,Owls\nb,OWLS\nc,Larks");
  expect(() => readRoster(table, { column: "project" })).toThrow(/Line 3 .* as line 2.*--teams/);
  expect(readRoster(table, { column: "project", teams: true }).names).toEqual(["Owls", "Larks"]);
});

test("every line of a table gives a name or is reported", () => {
  const kinds = {
    person: (n) => `${n},Person ${n}`,
    hashed: (n) => `#${n},Person ${n}`,
    comment: () => "# dropped out",
    unnamed: (n) => `${n},`,
    header: () => "id,name",
    total: () => ",Total",
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...Object.keys(kinds))), (drawn) => {
      const rows = ["person", ...drawn].map((kind, index) => ({ kind, line: index + 2 }));
      const text = ["id,name", ...rows.map(({ kind, line }) => kinds[kind](line))].join("\n");
      const roster = readRoster(Buffer.from(text), { column: "name" });
      const people = rows.filter(({ kind }) => ["person", "hashed"].includes(kind));
      expect(roster.names).toEqual(people.map(({ line }) => `Person ${line}`));
      expect(new Set(linesLeftOut(roster))).toEqual(
        new Set(rows.filter((row) => !people.includes(row)).map(({ line }) => line)),
      );
    }),
  );
});

test("a gradebook's last rows of statistics are no entrants", () =>
  expect(namesIn("Student Name;Grade\nAnn Lee;3,5\nMean Machine;4\nAverage;3,75\nMedian:;3,75\n")).toEqual([
    "Ann Lee",
    "Mean Machine",
  ]));
