// Writes the reference entries of the black-box standard that the first argument names, which the scripts in
// examples/black-box have played on the server at ADM_URL: all of them, or the entries that further arguments name.
import { deepStrictEqual } from "node:assert";
import { BLACK_BOX_REFERENCES } from "../bench/entrants/black-box.mjs";
import { call } from "../bench/tools.mjs";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { fetchHeadroom, writeReference } from "./reference-file.mjs";

const [standard, ...wanted] = process.argv.slice(2);
const benchmark = standardBenchmark(standard);
if (benchmark?.rules.kind !== "black-box") throw new Error("Name a black-box standard first, such as black-box-2.");
const url = process.env.ADM_URL ?? "http://127.0.0.1:8080";
const get = async (path) => (await call(url, "GET", `/v1/benchmarks/${standard}${path}`)).body;
deepStrictEqual((await get("")).digest, benchmark.digest, `The server has another ${standard}.`);

for (const { entry, script, ...described } of BLACK_BOX_REFERENCES) {
  if (wanted.length > 0 && !wanted.includes(entry)) continue;
  const { answers, about, finished, runCount, runs } = await get(`/entries/${entry}`);
  deepStrictEqual(finished, runCount, `${entry} has runs that failed, or are still to play.`);
  const regrets = runs.map((run) => run.regrets);
  const played = { answers, about, regrets, headroom: await fetchHeadroom(url, standard, entry) };
  writeReference(benchmark, entry, { ...described, ...played, script: `${script} ${standard}` });
}
