import { afterAll, expect, test } from "vitest";
import { cleanUp, scratchFolder, serve } from "../support/processes.js";
import { ROOT, sh } from "./shell.js";

afterAll(cleanUp);

test("Redocly finds the document valid", async () => {
  const env = { REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };
  const lint = `npx --no -- redocly lint ${ROOT}/openapi/openapi.json 2>&1`;
  expect(await sh(`npm install --prefix . @redocly/cli@2.83.0 && ${lint}`, { cwd: scratchFolder(), env })).toContain(
    "is valid",
  );
});

test("Schemathesis finds no 500, and no answer that breaks its schema", async () => {
  const server = await serve(["--db", ":memory:"]);
  const checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
  const command = `schemathesis run ${ROOT}/openapi/openapi.json --url ${server.url} --checks ${checks} --seed 1 --max-examples 30`;
  const output = await sh(`${command} --request-timeout 120 --suppress-health-check all`, { cwd: scratchFolder() });
  console.log(output.slice(output.indexOf("SUMMARY")));
  expect((await server.stop()).stderr).not.toMatch(/"level":[56]0/);
});
