import { afterAll, expect, test } from "vitest";
import { cleanUp, scratchFolder, serve, start } from "../support/processes.js";
import { bearer, join } from "../support/trials.js";
import { ROOT } from "./shell.js";

afterAll(cleanUp);

test("R serves a method in a trial by plain HTTP, and outlasts a withdrawal", async () => {
  const server = await serve(["--db", `${scratchFolder()}/adm.sqlite`], { env: { ADM_API_KEY: "the-key" } });
  const worker = start(["trial.R", "1"], {
    program: ["Rscript"],
    cwd: `${ROOT}/examples/r`,
    env: { ADM_URL: server.url, ADM_API_KEY: "the-key" },
  });
  await expect.poll(() => worker.output.stdout + worker.output.stderr, { timeout: 60_000 }).toMatch(/\/join\/\w+/);
  const trial = { name: "r", joinCode: /\/join\/(\w+)/.exec(worker.output.stdout)[1] };
  const api = { call: server.call, ok: async (...request) => (await server.call(...request)).body };

  const leaver = await join(api, trial);
  await leaver.playUntil("questions");
  await fetch(`${server.url}/v1/participant`, { method: "DELETE", headers: bearer(leaver.token) });
  const person = await join(api, trial);
  const { solutions } = await person.playUntil("final-choice");
  await person.playUntil();
  const { code, stdout, stderr } = await worker.done;
  expect([code, stderr, solutions.length]).toEqual([0, "", 2]);
  expect(stdout).toContain("Finished: 1.");
  const { methods, withdrawn } = await api.ok("GET", "/v1/trials/r", undefined, bearer("the-key"));
  expect([withdrawn, methods[0]]).toMatchObject([1, { name: "mine", finished: 1, failed: 0 }]);
});
