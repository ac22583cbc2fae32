import fc from "fast-check";
import { expect, test } from "vitest";
import { readLog } from "../../src/input/log/read-log.js";

const NAMES = ["cost", "mass"];
const read = (text, options = {}, names = NAMES, method = undefined) =>
  readLog(Buffer.from(text), names, options, method);
const table = (...lines) => lines.join("\n");
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const SESSION = {
  person: "Max",
  iterations: [
    {
      aspiration: [1, 2.5],
      solutions: [
        [3, 4],
        [5, 6],
      ],
    },
    { aspiration: [7, 8], solutions: [] },
  ],
};
const ROWS = ["Max,1,aspiration,1,2.5", "Max,1,solution,3,4", "Max,1,solution,5,6", "Max,2,aspiration,7,8"];
const long = (...rows) => table("person,iteration,kind,cost,mass", ...rows);
const wide = (header) => table(header, "Max,1,1,2.5,3,4", "Max,1,1,2.5,5,6", "Max,2,7,8,NA,");

test.each([
  ["a row for each point", long(...ROWS)],
  [
    "a title, semicolons and decimal commas",
    `Pilot\r\n\r\n${long(...ROWS)
      .replaceAll(",", ";")
      .replace(".", ",")}`,
  ],
  ["a header in a comment", `# ${long(...ROWS).replaceAll(",", " ")}`],
  ["files joined end to end", table(long(...ROWS.slice(0, 2)), long(...ROWS.slice(2)))],
  ["other words", table("Participant ID,Round,Type,Cost,Mass", ...ROWS).replaceAll("aspiration", "Reference point")],
  ["rows of other kinds", long(...ROWS, "Max,2,reservation,9,9", "Max,2,finish,3,4")],
  ["both in a row", wide("user,iter,ref_cost,ref_mass,sol_cost,sol_mass")],
  ["plain names for the solution", wide("user,iter,cost (aspiration),mass (aspiration),cost,mass")],
  ["an aspiration that is written once", wide("dm,iter,asp.cost,asp.mass,cost,mass").replace("1,1,2.5,5", "1,,,5")],
  ["a solution before the first aspiration", long("Max,0,solution,3,4", ROWS[0], ...ROWS.slice(2))],
])("reads %s", (_, text) => {
  expect(read(text)).toEqual({ sessions: [SESSION], warnings: [] });
});

test("options name the columns that the header does not", () => {
  const options = { person: "who", iteration: "2", aspiration: "a*", solution: "s2,s1" };
  expect(read(table("who,n,a1,a2,s1,s2", "Max,1,1,2.5,4,3", "Max,1,1,2.5,6,5", "Max,2,7,8"), options).sessions).toEqual(
    [SESSION],
  );
});

test("objectives without names go by number, or by order with a warning; the log's names pair the columns", () => {
  const unnamed = ["f1", "f2"];
  const swapped = (header) => read(table(header, "Max,1,1,2.5,4,3", "Max,1,1,2.5,6,5", "Max,2,7,8"), {}, unnamed);
  expect(swapped("user,iter,ref1,ref2,sol2,sol1")).toEqual({ sessions: [SESSION], warnings: [] });
  const named = swapped("user,iter,ref_a,ref_b,b,a");
  expect([named.sessions, codesOf(named)]).toEqual([[SESSION], ["columns-in-order"]]);
});

test("the order of the rows and of the columns changes nothing", () => {
  const lines = long(...ROWS, ...ROWS.map((row) => row.replace("Max", "7"))).split("\n");
  const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
  fc.assert(
    fc.property(shuffled(lines.slice(1)), shuffled([0, 1, 2, 3, 4]), (rows, order) => {
      const text = table(...[lines[0], ...rows].map((line) => order.map((column) => line.split(",")[column]).join()));
      const { sessions } = read(text);
      for (const { iterations } of sessions) iterations[0].solutions.sort();
      expect(sessions.sort((a, b) => a.person.localeCompare(b.person))).toEqual([{ ...SESSION, person: "7" }, SESSION]);
    }),
  );
});

test("two methods are never mixed", () => {
  const text = table(
    "method,person,iteration,kind,cost,mass",
    ...ROWS.map((row) => `rpm,${row}`),
    "b,Max,1,aspiration,0,0",
  );
  expect(() => read(text)).toThrow(/"rpm" and "b".*"only"/);
  expect(read(text, {}, NAMES, "rpm")).toEqual({ sessions: [SESSION], warnings: [] });
  const other = read(text, { only: "b" }, NAMES, "rpm");
  expect([other.sessions[0].iterations.length, codesOf(other)]).toEqual([1, ["other-method"]]);
});

test.each([
  [long(...ROWS, "#2,1,aspiration,1,2"), "skipped-rows"],
  [long(ROWS[0], ROWS[3]), "missing-solutions"],
  [table("dm,iter,ref_cost,ref_mass,cost,mass,sol2cost,sol2mass", "a,1,1,2,3,4,5,6"), "unread-columns"],
])("warns of what it did not read, in %j", (text, code) => {
  expect(codesOf(read(text))).toEqual([code]);
});

test.each([
  [table(...ROWS), /no header/],
  [table("who,iteration,kind,cost,mass", ...ROWS), /option "person"/],
  [table("person,user,iteration,kind,cost,mass", "a,b,1,aspiration,1,2"), /"person" and "user" could be/],
  [table("person,iteration,cost,mass", "a,1,1,2"), /option "kind"/],
  [table("person,iteration,kind,cost,weight", ...ROWS), /no column for "mass"/],
  [table("person,iteration,ref_cost,ref_mass", "a,1,1,2"), /the solution's "cost" and "mass"/],
  [long(...ROWS, "Max,2,best,1,2"), /Line 6, column 3: "best"/],
  [long(...ROWS, ",2,solution,1,2"), /Line 6, column 1/],
  [long(...ROWS, "Max,2,solution,1,"), /Line 6, column 5/],
  [long(...ROWS, "Max,2,solution,1,200,5"), /Line 6, column 6/],
  [long(...ROWS, "Max,2.5,solution,1,2"), /Line 6, column 2/],
  [long(...ROWS, "Max,1,aspiration,0,0"), /Lines 2 and 6 .* "session"/],
  [long(...ROWS, "Max,4,aspiration,0,0"), /no iteration 3/],
  [long(...ROWS, "max,3,aspiration,0,0"), /"max", who has no iteration 1/],
  [long(...ROWS, "Max,3,solution,0,0"), /Line 6 .* no aspiration/],
])("asks about %j", (text, question) => {
  expect(() => read(text)).toThrow(question);
});

test("whatever a table holds, it is read or refused", () => {
  const cell = fc.constantFrom(
    ...'person|iteration|kind|method|cost|mass|ref_cost|ref_mass|ref|aspiration|solution|0|1|2|1,5|NA|"|#||__proto__'.split(
      "|",
    ),
  );
  const rows = fc.array(fc.array(cell, { maxLength: 7 }), { maxLength: 6 });
  const header = fc.constantFrom(
    [],
    ["person,iteration,kind,cost,mass"],
    ["user,iter,ref_cost,ref_mass,cost,mass,method"],
  );
  const options = fc.dictionary(fc.constantFrom("person", "kind", "columns", "aspiration", "solution", "only"), cell, {
    maxKeys: 2,
  });
  fc.assert(
    fc.property(header, rows, options, (top, cells, given) => {
      try {
        expect(read(table(...top, ...cells.map(String)), given).sessions.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error.name, error.stack).toBe("Refusal");
      }
    }),
  );
});
