// A study of 300 runs, each with 10 iterations of 30 solutions with 30 variables, through a real server on loopback.
import { createWriteStream, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { seeded, spherePoints, times } from "../test/support/numbers.js";
import { run, scratchFolder, serve } from "../test/support/processes.js";
import { call, ms, report } from "./tools.mjs";
import { watched } from "./watched.mjs";

async function fill(url, instances) {
  const random = seeded(1);
  const definition = { problem: "dtlz2", instances: { count: instances }, stop: { maxIterations: 10 } };
  await call(url, "PUT", "/v1/studies/large", definition);
  const play = async (method) => {
    for (let instance = 1; instance <= instances; instance++) {
      const { body } = await call(url, "PUT", `/v1/studies/large/methods/${method}/runs/${instance}`);
      for (let n = 1; n <= 10; n++) {
        const sent = { solutions: spherePoints(30, 3, random), variables: times(30, () => times(30, random)) };
        await call(url, "PUT", `/v1/sessions/${body.id}/iterations/${n}`, sent);
      }
    }
  };
  await Promise.all(["a", "b", "c"].map(play));
}

export async function archive(instances = 100) {
  const cwd = scratchFolder();
  const [source, target] = await Promise.all(["a", "b"].map((name) => serve(["--db", join(cwd, `${name}.sqlite`)])));
  const adm = async (...args) => {
    const { code, stderr } = await run(args, { cwd });
    if (code !== 0) throw new Error(stderr);
  };
  const measure = (what, server, file, work) =>
    watched(server, what, () => work().then(() => statSync(join(cwd, file)).size));
  try {
    await fill(source.url, instances);
    const file = "large.jsonl.gz";
    await measure("solutions.csv", source, "solutions.csv", async () => {
      const { body } = await fetch(`${source.url}/v1/studies/large/solutions.csv`);
      await pipeline(body, createWriteStream(join(cwd, "solutions.csv")));
    });
    await measure("adm export --url", source, file, () => adm("export", "large", file, "--url", source.url));
    await measure("adm import --url", target, file, () => adm("import", file, "--url", target.url));
    await fetch(`${target.url}/v1/studies/large`, { method: "DELETE" });
    await measure("adm import --db, beside a server", target, file, () => adm("import", file, "--db", "b.sqlite"));
    const started = performance.now();
    await adm("verify", file);
    report("adm verify", ms(performance.now() - started));
  } finally {
    await Promise.all([source.stop(), target.stop()]);
  }
}
