import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../src/package-files.js";

/** A folder of src/ may import those before it, and no others. */
const ORDER = [
  "package-files.ts",
  "sha256.ts",
  "secret.ts",
  "lists.ts",
  "adm",
  "statistics",
  "problems",
  "indicators",
  "text",
  "api",
  "work",
  "input",
  "run",
  "analysis",
  "reports",
  "store",
  "history",
  "studies",
  "suites",
  "benchmarks",
  "sessions",
  "solver",
  "baselines",
  "trials",
  "pages",
  "habits",
  "exports",
  "trial-results",
  "archive",
  "threads",
  "services.ts",
  "client",
  "http",
  "cli",
  "index.ts",
];
const PURE = ["lists.ts", "adm", "statistics", "problems", "indicators", "analysis"];

const files = readdirSync(packageFile("src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
const folderOf = (file) => file.split(sep)[0].replace(/\.js$/, ".ts");
const imports = files.flatMap((file) =>
  [...readFileSync(packageFile(`src/${file}`), "utf8").matchAll(/(?:from |import\()"([^"]+)";?/g)].map(
    ([, target]) => ({ file, target }),
  ),
);

test("imports run one way", () => {
  const local = imports.filter(({ target }) => target.startsWith("."));
  const rank = (file) => ORDER.indexOf(folderOf(file));
  expect(local.length).toBeGreaterThan(files.length);
  expect(files.filter((file) => rank(file) < 0)).toEqual([]);
  expect(local.filter(({ file, target }) => rank(join(dirname(file), target)) > rank(file))).toEqual([]);
});

test("no files import each other, directly or in a ring", () => {
  const targets = new Map(files.map((file) => [file, []]));
  for (const { file, target } of imports)
    if (target.startsWith(".")) targets.get(file).push(join(dirname(file), target).replace(/\.js$/, ".ts"));
  const [rings, cleared] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) rings.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || cleared.has(file)) return;
    for (const target of targets.get(file)) visit(target, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(rings).toEqual([]);
});

test("routes call services, and never the threads", () => {
  const routes = files.filter((file) => file.startsWith(join("http", "routes")));
  expect(routes.length).toBeGreaterThan(10);
  expect(
    routes.filter((file) => /\bworkers\.|\/threads\//.test(readFileSync(packageFile(`src/${file}`), "utf8"))),
  ).toEqual([]);
});

test("the mathematics uses nothing of Node", () => {
  expect(imports.filter(({ file, target }) => PURE.includes(folderOf(file)) && target.startsWith("node:"))).toEqual([]);
});

test("the library loads neither SQLite nor Fastify", () => {
  const reached = new Set(["index.js"]);
  const packages = new Set();
  for (const file of reached) {
    for (const [, target] of readFileSync(packageFile(`dist/${file}`), "utf8").matchAll(
      /(?:from |import\()"([^"]+)"/g,
    )) {
      if (target.startsWith(".")) reached.add(join(dirname(file), target));
      else packages.add(target);
    }
  }
  expect(reached).toContain(join("run", "step.js"));
  expect([...packages].filter((name) => /sqlite|fastify|piscina/.test(name))).toEqual([]);
});
