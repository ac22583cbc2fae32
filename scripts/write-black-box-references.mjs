// Writes the reference entries of black-box-1, which the scripts in examples/black-box have played on the server at
// ADM_URL: all of them, or the entries that the arguments name.
import { deepStrictEqual } from "node:assert";
import { BLACK_BOX_REFERENCES } from "../bench/entrants/black-box.mjs";
import { call } from "../bench/tools.mjs";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { writeReference } from "./reference-file.mjs";

const benchmark = standardBenchmark("black-box-1");
const url = process.env.ADM_URL ?? "http://127.0.0.1:8080";
const get = async (path) => (await call(url, "GET", `/v1/benchmarks/${benchmark.name}${path}`)).body;
const wanted = process.argv.slice(2);
deepStrictEqual((await get("")).digest, benchmark.digest, "The server has another black-box-1.");

for (const { name, entry, script, versions } of BLACK_BOX_REFERENCES) {
  if (wanted.length > 0 && !wanted.includes(entry)) continue;
  const { answers, about, finished, runCount, runs } = await get(`/entries/${entry}`);
  deepStrictEqual(finished, runCount, `${entry} has runs that failed, or are still to play.`);
  const regrets = runs.map((run) => run.regrets);
  writeReference(benchmark, entry, { name, answers, about, script, versions, regrets });
}
