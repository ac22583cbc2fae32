import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/input/decode.js";
import { parseJson } from "../../src/input/json.js";
import { readIterationRequest } from "../../src/input/requests.js";
import { readFront, readSolutions } from "../../src/input/table/table.js";

const file = (name) => readFileSync(new URL(`../fixtures/faults/${name}`, import.meta.url));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const DEFAULT = ["f1", "f2"];
const NAMED = ["cost", "mass"];

describe("as a front", () => {
  test.each([
    ["penalty-row.csv", {}, NAMED, [0, 0], [10, 10], 9, ["dominated-rows"]],
    ["three-runs.dat", {}, DEFAULT, [0, 0], [10, 10], 10, ["merged-sets", "dominated-rows"]],
    ["forgotten-max.csv", { senses: "min,max" }, ["cost", "torque"], [1.5, 95], [7.5, 20], 4, []],
    ["moea-one-entry.set", {}, DEFAULT, [0.01, 0.01], [3.61, 3.61], 4, ["columns-left-out"]],
    ["moea-two-entries.set", {}, DEFAULT, [0.01, 0.01], [3.61, 3.61], 5, ["columns-left-out", "merged-sets"]],
    ["named-counter.csv", {}, ["values_0", "values_1"], [1.5, 1], [9, 9], 4, ["columns-left-out"]],
    ["objectives-and-variables.csv", {}, DEFAULT, [1.5, 1], [9, 9], 4, ["columns-left-out"]],
    [
      "optuna-failed-trials.csv",
      { columns: "values_*" },
      ["values_0", "values_1"],
      [1.5, 1],
      [9, 9],
      3,
      ["skipped-rows"],
    ],
    ["pandas-header-whole-numbers.csv", { header: true }, ["f1", "f2", "f3"], [120, 110, 60], [310, 340, 130], 5, []],
    ["r-write-table-filtered.txt", {}, NAMED, [10, 1], [90, 9.5], 4, []],
    ["bracketed-rows.txt", {}, DEFAULT, [1, 1.5], [6, 9.5], 3, []],
    ["dakota-tabular.dat", { columns: "mass,stress" }, ["mass", "stress"], [1.5, 310], [3.6, 900], 3, []],
    ["front-starting-0-1.pf", {}, DEFAULT, [0, 0], [1, 1], 5, []],
  ])("%s with %j", (name, options, names, ideal, nadir, rows, warned) => {
    const read = readFront(file(name), options);
    expect(read.front).toMatchObject({ objectives: names.map((own) => ({ name: own })), ideal, nadir });
    expect([read.front.paretoFront.length, codes(read)]).toEqual([rows, warned]);
  });

  test.each([
    ["penalty-row.csv", /^1 of the front's 9 rows is dominated/],
    ["three-runs.dat", /3 sets of rows/],
    ["transposed-front.csv", /5 objectives and only 2 rows, so it may be transposed/],
    ["moea-one-entry.set", /Took columns 2 and 3 as the objectives, and left out column 1/],
    [
      "objectives-and-variables.csv",
      /Took "f1" and "f2" as the objectives, and left out "x_1" and "x_2" \(variables\)/,
    ],
  ])("%s says what was inferred", (name, message) => {
    expect(readFront(file(name), {}).warnings[0].message).toMatch(message);
  });

  test.each([
    ["forgotten-max.csv", {}, /line 2 dominates all others.*Is an objective maximised\?.*"senses"/],
    ["one-row-front.csv", {}, /The front has one row/],
    ["pandas-header-whole-numbers.csv", {}, /Line 1 \(0, 1, 2\) may be a solution.*"header" to true or false/],
    [
      "dakota-tabular.dat",
      { columns: "mas,stres" },
      /no column "mas".*"eval_id", "interface", "width", "mass" and "stress"/,
    ],
    ["dakota-tabular.dat", {}, /variables before the responses.*"columns"/],
  ])("%s with %j is refused", (name, options, detail) => expect(() => readFront(file(name), options)).toThrow(detail));

  test("one row is enough where the settings give the bounds", () => {
    const { front, warnings } = readFront(file("one-row-front.csv"), {
      settings: '{"ideal": [0, 0], "nadir": [9, 9]}',
    });
    expect([front.paretoFront, warnings]).toEqual([[[3.2, 4.1]], []]);
  });
});

describe("as an iteration", () => {
  const json = (name) => readIterationRequest(parseJson(decodeText(file(name))), DEFAULT);

  test("a header's names decide, however they are written", () => {
    expect(readSolutions(file("savetxt-header-other-separator.csv"), NAMED, {}).solutions[0]).toEqual([90, 2]);
    expect(readSolutions(file("names-out-of-order.csv"), DEFAULT, {})).toEqual({
      solutions: [[0.8, 0.2]],
      warnings: [],
    });
    expect(() => readSolutions(file("variables-as-solutions.csv"), NAMED, {})).toThrow(
      /no column for "cost" and "mass"/,
    );
    expect(() => readSolutions(file("pandas-header-whole-numbers.csv"), ["a", "b", "c"], {})).toThrow(
      /may be a solution/,
    );
  });

  test("what is no number comes back as attributes", () => {
    expect(json("mixed-variables.json")).toEqual({
      solutions: [[0.2, 0.8]],
      attributes: [{ height: 30, material: "steel", coated: true }],
    });
    expect(readSolutions(file("bit-string.csv"), DEFAULT, { variables: "bits" })).toEqual({
      solutions: [[0.2, 0.8]],
      attributes: [{ bits: "0010110100101101001011" }],
      warnings: [{ code: "variables-as-attributes", message: expect.stringContaining("Line 2, column 3") }],
    });
  });

  test("an infeasible row draws a warning", () => {
    expect(readSolutions(file("violation-column.csv"), DEFAULT, {}).warnings).toEqual([
      { code: "infeasible-rows", message: expect.stringMatching(/"CV", 1 row may be infeasible \(line 2\)/) },
    ]);
  });

  test("a refusal names the true cause, and guesses nothing", () => {
    expect(() => json("null-solutions.json")).toThrow(/is null. If there is no feasible solution, send \[\]/);
    expect(() => json("constraints-field.json")).toThrow(
      /^The body has no field "constraints". The choices are "solutions"/,
    );
  });
});
