import { afterAll, beforeAll, expect } from "vitest";
import { cleanUp, serve } from "../support/processes.js";
import { unreliableProxy } from "./proxy.js";
import { sh } from "./shell.js";

const KEY = { ADM_API_KEY: "integration-key" };
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

/** A real server with a key, for the tests of one file. */
export function exampleServer() {
  let server = {};
  beforeAll(async () => {
    server = await serve(["--db", ":memory:"], { env: KEY });
  });
  afterAll(async () => {
    await server.stop();
    cleanUp();
  });
  return {
    get: async (path) =>
      (await fetch(server.url + path, { headers: { authorization: `Bearer ${KEY.ADM_API_KEY}` } })).text(),

    /** Runs an example through the unreliable proxy. */
    async example(command, cwd) {
      const proxy = await unreliableProxy(server.url);
      const output = await sh(command, { cwd, env: { ...KEY, ...ONE_THREAD, ADM_URL: proxy.url } }).finally(
        proxy.close,
      );
      expect(Math.min(proxy.counts.lost, proxy.counts.busy)).toBeGreaterThan(0);
      console.log(output);
      return output;
    },
  };
}
