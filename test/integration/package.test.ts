import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder, serve } from "../support/processes.js";
import { nodeFolder, ROOT, sh } from "./shell.js";

afterAll(cleanUp);

// Each install may compile SQLite, which takes two minutes when it is optimised. All but the first find it in ccache.
const QUICK = { CFLAGS: "-O0", CXXFLAGS: "-O0", CC: "ccache cc", CXX: "ccache c++", CCACHE_DIR: scratchFolder() };

const LIBRARY_USE = `import { openSession, type Preference } from "adm";
const next: Preference | undefined = openSession({ ideal: [0, 0], nadir: [1, 1] }).send([[0.4, 0.6]]).preference;
// @ts-expect-error The types are real: an ideal is not text.
const wrong = () => openSession({ ideal: "0", nadir: [1, 1] });
console.log(next?.aspiration.join());
`;

test.each([
  [
    "npm pack's tarball",
    `git clone -q ${ROOT} ../clone && (cd ../clone && npm ci --ignore-scripts && npm pack) && npm install ../clone/adm-*.tgz`,
  ],
  ["a git URL", `npm install git+file://${ROOT}`],
])("installed from %s, the commands and the library work", async (_, install) => {
  const cwd = join(scratchFolder(), "project");
  await sh(`mkdir ${cwd}`);
  writeFileSync(
    join(cwd, "package.json"),
    JSON.stringify({ type: "module", allowScripts: { "better-sqlite3": true } }),
  );
  await sh(install, { cwd, env: QUICK });
  await sh("npx --no -- adm study --problem dtlz2 --instances 2 --out results", { cwd });
  expect(readFileSync(join(cwd, "results/report.html"), "utf8")).toMatch(/color-scheme.*<svg/s);

  const server = await serve([], { cwd, program: [join(cwd, "node_modules/.bin/adm")] });
  const { id } = (await server.call("POST", "/v1/sessions", unitBox(2))).body;
  for (const path of ["/", "/docs", `/sessions/${id}`]) expect((await fetch(server.url + path)).status).toBe(200);
  await server.stop();
  expect(existsSync(join(cwd, "node_modules/adm/src"))).toBe(false);

  writeFileSync(join(cwd, "use.ts"), LIBRARY_USE);
  const compile = `node ${ROOT}/node_modules/typescript/bin/tsc use.ts --strict --skipLibCheck --module nodenext`;
  expect(await sh(`${compile} && node use.js`, { cwd })).toBe("0.7,0.3\n");
});

// Every test runs on the oldest Node and on the newest. Between them run those that a version is likely to break: the
// addon, threads, sockets and signals, and the frozen figures, which depend on how it rounds.
const BETWEEN = [
  "archive",
  "benchmarks/definition",
  "benchmarks/references",
  "cli",
  "client",
  "http",
  "store",
  "threads",
].map((folder) => `test/${folder}`);

test.each([
  [22, BETWEEN],
  [24, BETWEEN],
  [26, []],
])("`npm test` passes on a fresh clone with Node %i", async (major, filters) => {
  const [folder, cwd] = [await nodeFolder(major, scratchFolder()), scratchFolder()];
  const env = { ...QUICK, PATH: `${folder}/bin:${process.env.PATH}`, npm_config_nodedir: folder };
  expect(
    await sh(`git clone -q ${ROOT} . && node --version && npm test -- ${filters.join(" ")}`, { cwd, env }),
  ).toMatch(new RegExp(`^v${major}\\..*Tests.*passed`, "s"));
});
