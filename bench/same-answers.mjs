// Plays seeded sessions, studies, suites and benchmarks with this checkout and with another that has been built, and compares every
// answer and export to the last digit: `node bench/same-answers.mjs ../other`. It is for changes that must move no result.
// A field or a CSV column that only this checkout has is no difference.
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { cleanUp, listening, MAIN, scratchFolder, start } from "../test/support/processes.js";
import { differences } from "./same-answers/differences.mjs";
import { playRuns } from "./same-answers/runs.mjs";
import { playSessions } from "./same-answers/sessions.mjs";

/** What differs between two runs of one checkout, or says only which version wrote it. */
const steady = (text) =>
  text
    .replace(/(?<=;base64,)[\w+/=]+/g, (download) => Buffer.from(download, "base64").toString())
    .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, "ID")
    .replace(/\d{4}-\d\d-\d\d[T ][\d:.]+Z?|\d\d? \w+ \d{4},? (at )?\d\d:\d\d/g, "TIME")
    .replace(/\b0\.\d\.\d\b/g, "VERSION")
    .replace(/"(format|sha256)":"?\w+"?/g, '"$1":0');

async function play(url) {
  const answers = [];
  const call = async (method, path, body, isKept = true) => {
    const response = await fetch(url + path, { method, body: JSON.stringify(body) });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
    if (isKept) answers.push({ request: steady(`${method} ${path}`), text: `${response.status}\n${steady(text)}` });
    return response.headers.get("content-type")?.includes("json") ? JSON.parse(text) : text;
  };
  await playSessions(call);
  await playRuns(call);
  return answers;
}

const both = [];
for (const main of [MAIN, resolve(process.argv[2], "dist/cli/main.js")]) {
  const flags = ["serve", "--port", "0", "--db", join(scratchFolder(), "adm.sqlite")];
  const server = await listening(start(flags, { program: [process.execPath, main] }));
  both.push(await play(server.url));
  await server.stop();
}
cleanUp();

const kinds = new Map();
let different = 0;
for (const [index, { request, text }] of both[0].entries()) {
  const found = differences(text, both[1][index].text);
  different += found.length > 0;
  for (const { where, here, there } of found) {
    const kind = `${request.replace(/(studies|suites|benchmarks|entries)\/[^/]+|\d+$/g, "$1").replace(/\/$/, "")}: ${where}`;
    kinds.set(kind, { request, here, there, ...kinds.get(kind), count: (kinds.get(kind)?.count ?? 0) + 1 });
  }
}
for (const [kind, { count, request, here, there }] of kinds)
  console.log(`${kind}, ${count} times. First in ${request}\n  here:  ${here}\n  there: ${there}`);
console.log(`${different} of ${both[0].length} answers and exports differ.`);
process.exitCode = different > 0 ? 1 : 0;
