// Plays seeded sessions, studies, suites and benchmarks with this checkout and with another that has been built, and compares every
// answer and export to the last digit: `node bench/same-answers.mjs ../other`. It is for changes that must move no result.
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { cleanUp, listening, MAIN, scratchFolder, start } from "../test/support/processes.js";
import { playRuns } from "./same-answers/runs.mjs";
import { playSessions } from "./same-answers/sessions.mjs";

/** What differs between two runs of one checkout, or says only which version wrote it. */
const steady = (text) =>
  text
    .replace(/(?<=;base64,)[\w+/=]+/g, (download) => Buffer.from(download, "base64").toString())
    .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, "ID")
    .replace(/\d{4}-\d\d-\d\d[T ][\d:.]+Z?|\d\d? \w+ \d{4},? (at )?\d\d:\d\d/g, "TIME")
    .replace(/\b0\.\d\.\d\b/g, "VERSION")
    .replace(/"format":\d|,"baseline":\w+|"sha256":"\w+"/g, "");

async function play(url) {
  const answers = [];
  const call = async (method, path, body, isKept = true) => {
    const response = await fetch(url + path, { method, body: JSON.stringify(body) });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
    if (isKept) answers.push({ request: steady(`${method} ${path}`), text: `${response.status} ${steady(text)}` });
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
const different = both[0].flatMap(({ request, text }, place) => {
  const other = both[1][place].text;
  const at = Math.max(0, text.split("").findIndex((letter, index) => letter !== other[index]) - 60);
  return text === other
    ? []
    : [`${request}\n  here:  ${text.slice(at, at + 160)}\n  there: ${other.slice(at, at + 160)}`];
});
console.log(
  [...different.slice(0, 20), `${different.length} of ${both[0].length} answers and exports differ.`].join("\n"),
);
process.exitCode = different.length > 0 ? 1 : 0;
