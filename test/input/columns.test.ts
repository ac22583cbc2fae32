import { describe, expect, test } from "vitest";
import { readFront, readSolutions } from "../../src/input/table/table.js";

const ROWS = [
  [1.5, 9],
  [3, 4.5],
  [9, 1.25],
];
const DEFAULT = ["f1", "f2"];
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const front = (text, options = {}) => readFront(Buffer.from(text), options);
const iteration = (text, options = {}, names = DEFAULT) => readSolutions(Buffer.from(text), names, options);
/** `row` has A and B where the objectives stand, and N for the row's number. */
const table = (top, row, rows = ROWS) =>
  [
    top,
    ...rows.map(([a, b], index) =>
      row
        .replaceAll("A", a)
        .replaceAll("B", b)
        .replaceAll("N", index + 1),
    ),
  ].join("\n");
const long = (count) => Array.from({ length: count }, (_, index) => [index + 0.5, 99.5 - index]);

describe("the objectives are found, and the rest is named, in", () => {
  test.each([
    ["a numbered table", "ID,cost,mass", "N,A,B", '"ID"'],
    ["a filtered frame, reset", "index,cost,mass", "N7,A,B", '"index"'],
    ["a frame that was saved twice", ",Unnamed: 0,cost,mass", "N,N3,A,B", '"Unnamed: 0"'],
    ["the same from R", '"","X","cost","mass"', '"N",N3,A,B', '"X"'],
    ["a loop's output", "i,cost,mass,configId", "N,A,B,N3", '"i" and "configId"'],
    ["a log", "n_eval,cost,mass,Run No.", "N00,A,B,1", '"n_eval" and "Run No."'],
    ["moocore's data", "algorithm,cost,mass,run", "tpls,A,B,1.0", '"algorithm" (text) and "run"'],
    ["Optuna's trials", "number,values_loss,values_time,duration,params_x", "N,A,B,0.N,0.3", '"duration"'],
    ["DESDEO's results", "x_1,f_1,f_2,f_1_min,f_2_min", "0.N,A,B,A,B", '"f_1_min" and "f_2_min"'],
    ["pymoo's X, F and CV", "X1,X2,F1,F2,CV", "0.N,0.5,A,B,0", '"X1" and "X2" (variables) and "CV"'],
    ["PlatEMO's table", "PopDec_1,PopObj_1,PopObj_2,PopCon_1", "0.N,A,B,0", '"PopDec_1"'],
    ["MOEA Framework's display", "Var1 Obj1 Obj2\n---- ---- ----", "0.N A B", '"Var1"'],
    ["numpy's commented header", "# x1 cost mass", "0.N,A,B", '"x1"'],
    ["Dakota's table", "%eval_id interface width obj_fn_1 obj_fn_2", "N no_id 0.N A B", '"width"'],
    ["a log of progress", "timestamp,cost,mass,hypervolume", "170000000N.5,A,B,0.N", '"timestamp" and "hypervolume"'],
    [
      "COCO's archive",
      "% instance = 1\n% function evaluation | 2 objectives | 1 variables",
      "N7\tA\tB\t0.N\t",
      "columns 1 and 4",
    ],
    ["the same without variables", "% function evaluation | 2 objectives ", "N7\tA\tB\t", "column 1"],
    ["an old result file", "# Variables = 2\n# Objectives = 2", "0110 2,0,1 A B", "columns 1 and 2"],
    [
      "a result file with constraints",
      "# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=1",
      "0.N A B 0.0",
      "columns 1 and 4",
    ],
    [
      "the population of Deb's NSGA-II",
      "# of objectives = 2, # of constraints = 0, # of real_var = 1, # of bits of bin_var = 0, constr_violation, rank, crowding_distance",
      "A\tB\t0.N\t0\t1\t1e14",
      "columns 3 to 6",
    ],
  ])("%s", (_, top, row, left) => {
    const warnings = [{ code: "columns-left-out", message: expect.stringContaining(left) }];
    expect(front(table(top, row))).toMatchObject({ front: { paretoFront: ROWS }, warnings });
    expect(iteration(table(top, row)).solutions).toEqual(ROWS);
  });
});

test.each([
  ["x,y,z", "A,B,N"],
  ["cost,mass,index", "A,B,0.N"],
  ["machines,cost,mass", "N,A,B"],
  ['"X1","X2","X3"', "A,B,0.N"],
  ["# NumberOfVariables=30\n# NumberOfObjectives=3", "A B 0.N"],
  ["# Pareto optimal set", "A B N5"],
  ["# run three, final", "N5 A B"],
])("under %j, all three columns are objectives", (top, row) => {
  const read = front(table(top, row));
  expect([read.front.ideal.length, codes(read)]).toEqual([3, []]);
});

test.each([
  ["evaluations,cost,mass", "N00,A,B", /whether "evaluations" is an objective/],
  ["cost,mass,violation", "A,B,0.N", /whether "violation" is an objective/],
  ["param_count,cost,mass", "N00,A,B", /whether "param_count" is an objective/],
  ["f1,f2,width", "A,B,0.N", /whether "width" is an objective/],
  ["ID,cost", "N,A", /"ID" \(numbering\). That leaves 1/],
  ["//NFE=100", "0.N A B", /runtime file start with the variables/],
  ["# Variables = 5\n# Objectives = 2", "0.N A B", /comments give 2 objectives, but the rows have 3/],
])("a front under %j is refused until its columns are picked", (top, row, detail) => {
  expect(() => front(table(top, row))).toThrow(detail);
  expect(() => front(table(top, row))).toThrow('the option "columns"');
  expect(
    front(table(top, row), { columns: "1-2", senses: "min,max", settings: '{"nadir": [9, 0]}' }).front.paretoFront,
  ).toHaveLength(3);
});

test("a column that counts under any other name draws a warning, and in a long table a refusal", () => {
  expect(codes(front(table("Lösung,cost,mass", "N,A,B", long(6))))).toEqual(["doubtful-columns"]);
  expect(() => front(table("cost,mass,Lösung", "A,B,N", long(12)))).toThrow(/Column 3 may hold row numbers/);
  expect(codes(front("3,90,1\n0,10,9.5\n2,60,1.5\n1,25,4.25"))).toEqual(["doubtful-columns"]);
  expect(codes(front("3,90,1\n0,10,9.5\n0,60,1.5\n3,25,1.25"))).not.toContain("doubtful-columns");
  expect(codes(front(table("", "N00 A B", long(12))))).toEqual(["doubtful-columns"]);
  expect(
    codes(
      front(
        long(12)
          .map((row, index) => [...row, 1 + (index >> 2)])
          .join("\n"),
      ),
    ),
  ).toEqual(["doubtful-columns"]);
  expect(codes(front(table("evaluations,error", "N00,B")))).toEqual(["doubtful-columns"]);
  expect(codes(front(table("stations,cost", "N,B", long(12))))).toEqual([]);
});

test("a result file's senses count, unless the user gives others", () => {
  const text = table("# NumberOfVariables=1\n# NumberOfObjectives=2\n# Objective.2.Definition=Maximize", "0.N A -B");
  expect(front(text).front).toMatchObject({ ideal: [1.5, -1.25], nadir: [9, -9] });
  expect(codes(front(text))).toContain("declared-senses");
  expect(front(text, { senses: "max,min" }).front.ideal).toEqual([9, -9]);
});

describe("an iteration's columns", () => {
  test.each([
    "f_2,f_1",
    "F[2],F[1]",
    "obj2,obj1",
    "Objective 2,Objective 1",
    "values_1,values_0",
    "f1,f0",
    "# obj2 obj1",
  ])("%j are matched to the default names by their numbers", (top) =>
    expect(iteration(table(top, "B,A")).solutions).toEqual(ROWS),
  );

  test("match names as R and MATLAB rewrite them, but not a negated one", () => {
    expect(iteration(table("mass,fuel.cost", "B,A"), {}, ["fuel cost", "mass"]).solutions).toEqual(ROWS);
    expect(() => iteration(table("cost,-yield", "A,B"), {}, ["cost", "yield"])).toThrow(/no column for "yield"/);
  });

  test.each([
    [table("x1,x2", "A,B"), ["doubtful-columns"]],
    [table("f1,f2,f3", "A,B,0"), ["columns-left-out"]],
    [table("evaluations,error", "N,B"), []],
    [table("f1,f2,G1,G2", "A,B,-1,0.N"), ["infeasible-rows"]],
    [table("f1,f2,G1", "A,B,-0.N"), []],
    [table("f1,f2,feasible", "A,B,False"), ["infeasible-rows"]],
    [`${table("f1,f2", "A,B")}\nnan,nan`, ["skipped-rows"]],
    [`${table("name,f1,f2", "sN,A,B")}\nMean,4.5,4.9`, ["skipped-rows"]],
    [table("0,1", "0.N,0.5", ROWS.slice(1)), ["possible-header"]],
  ])("in %j give three rows and %j", (text, warned) => {
    expect([iteration(text).solutions.length, codes(iteration(text))]).toEqual([3, warned]);
  });

  test.each([
    [table("f0,f1,f2", "0,A,B"), DEFAULT, /counts from 0/],
    [table("id,cost", "N,A"), DEFAULT, /"id" \(numbering\)/],
    [table("X1,X2", "A,B"), ["cost", "mass"], /no column for "cost"/],
    [table("# x1 x2", "A,B"), ["cost", "mass"], /no column for "cost"/],
    [table("# mass (kg) cost (EUR)", "B,A"), ["cost", "mass"], /another order/],
    [table("cost,mass,", "N,B,0.5"), ["cost", "mass"], /header has 2 names/],
    [",0,1\ncost,1,2\nmass,4,3", ["cost", "mass"], /transposed/],
  ])("in %j are refused", (text, names, detail) => expect(() => iteration(text, {}, names)).toThrow(detail));

  test("keep the type of each variable that is not a number throughout", () => {
    const text = "f1,f2,p_rate,p_kind,p_key,p_depth,__proto__\n1,2,0.5,sgd,9007199254740993,,1\n2,1,2,adam,7,3,2";
    expect(JSON.stringify(iteration(text, { variables: "p_*,__proto__" }).attributes)).toBe(
      '[{"p_rate":0.5,"p_kind":"sgd","p_key":"9007199254740993","p_depth":null,"__proto__":1},' +
        '{"p_rate":2,"p_kind":"adam","p_key":"7","p_depth":3,"__proto__":2}]',
    );
  });
});

test("(0, 1) draws a warning only where the other rows do not lead up to it", () => {
  const zdt1 = (from, to) =>
    long(41)
      .map((_, index) => from + ((to - from) * index) / 40)
      .map((x) => [x, 1 - Math.sqrt(x)]);
  expect(codes(front(table("0,1", "A,B", zdt1(0.024, 0.99))))).toEqual([]);
  expect(codes(front(table("0,1", "A,B", zdt1(0.3, 0.7))))).toContain("possible-header");
  expect(codes(front("0,1\n-5,40\n-20,70\n-1,30", { senses: "min" }))).toContain("possible-header");
});

test("a scalarising method's weights beside its results are not silently objectives", () => {
  const text = table("w1,w2,cost,mass", "0.N,0.N5,A,B");
  expect(() => front(text)).toThrow('It is not clear whether "w1" and "w2" are objectives');
  expect(front(text, { columns: "cost,mass" }).front.paretoFront).toEqual(ROWS);
  expect(front(table("weight1,weight2,cost", "A,B,0.N")).front.objectives).toHaveLength(3);
});

test("files that were joined end to end are read as sets, and their repeated header is no row", () => {
  const text = [ROWS.slice(0, 2), ROWS.slice(2)].map((rows) => `\uFEFF${table("cost;mass", "A;B", rows)}\r\n`).join("");
  const warnings = [{ code: "merged-sets", message: expect.stringMatching(/2 sets.*line 5/) }];
  expect(front(text)).toMatchObject({ front: { paretoFront: ROWS }, warnings });
  expect(iteration(text, {}, ["cost", "mass"])).toMatchObject({ solutions: ROWS, warnings });
});

test("a first line that is the table's size is not silently a solution", () => {
  expect(codes(front(table("4 2", "A B", long(4))))).toContain("possible-header");
  expect(front(table("4 2", "A B", long(4)), { header: true }).front.paretoFront).toEqual(long(4));
  expect(codes(front(table("5 2", "A B", long(4))))).not.toContain("possible-header");
});

test.each([
  ["success", "True", "False"],
  ["termination_condition", "optimal", "infeasible"],
  ["status", "ok", "FAILED"],
])("a solver's %s marks a row as infeasible", (name, good, bad) => {
  const read = (last) => iteration(`f1,f2,${name}\n1.5,9,${good}\n0.5,0.5,${last}`).warnings;
  expect(read(good)).toEqual([]);
  expect(read(bad)).toEqual([{ code: "infeasible-rows", message: expect.stringContaining("(line 3)") }]);
});

describe("a column of yes and no", () => {
  const text = (name, good, bad) => `${table(`cost,mass,${name}`, `A,B,${good}`)}\n0.5,20,${bad}\n12,0.5,${bad}`;

  test.each([
    ["Valid", "True", "False"],
    ["is_valid", "1", "0"],
    ["converged", "1.0", "0.0"],
    ["Feasible?", "yes", "no"],
    ["constraints_ok", "Y", "N"],
    ["hasConverged", "TRUE", "FALSE"],
    ["success", "1", "0"],
    ["Infeasible", "False", "True"],
    ["not converged", "0", "1"],
    ["solver_failed", "none", "true"],
  ])("named %s marks rows as infeasible, and is no objective", (name, good, bad) => {
    const warning = { code: "infeasible-rows", message: expect.stringContaining("(lines 5 and 6)") };
    const read = front(text(name, good, bad));
    expect(read.front.objectives).toHaveLength(2);
    expect(read.warnings).toContainEqual(warning);
    expect(iteration(text(name, good, bad), {}, ["cost", "mass"]).warnings).toEqual([warning]);
  });

  test.each(["use_bias", "cross_validation", "params_valid_padding"])("named %s does not", (name) =>
    expect(codes(front(text(name, "True", "False")))).toEqual(["columns-left-out"]),
  );

  test("of ones and zeros stays an objective where the others are too few", () => {
    expect(iteration("cost,success_rate\n3.5,1")).toMatchObject({ solutions: [[3.5, 1]], warnings: [] });
    expect(() => iteration("cost,feasible\n3.5,1")).toThrow('the option "columns"');
  });

  test("is told by its cells, so a validation loss stays an objective", () => {
    expect(front(table("train,valid", "A,B"))).toMatchObject({ front: { paretoFront: ROWS }, warnings: [] });
  });
});

test.each(["", "NaN"])("a parameter that is %j in some trials is named, with the option that leaves it out", (gap) => {
  const text = `loss,seconds,dropout\n0.5,3,0.1\n0.25,7,${gap}\n0.125,9,0.3`;
  expect(() => front(text)).toThrow(/Line 3, column 3: .*"dropout".*"columns"/);
  expect(front(text, { columns: "loss,seconds" }).front.nadir).toEqual([0.5, 9]);
});

test.each([
  "# 2 objectives",
  "# ZDT1, 30 variables, 2 objectives",
  "% A bi-objective front",
  "Results with two objectives\nu,v,w",
  "# n_var=1, n_obj=2",
])("%j is not silently contradicted", (top) => {
  expect(codes(front(table(top, "A,B,0.N")))).toEqual(["doubtful-columns"]);
  expect(codes(front(table(top, "A,B,0.N"), { columns: "1-2" }))).toEqual([]);
  expect(codes(front(table(top.replace(",w", ""), "A,B")))).toEqual([]);
});
