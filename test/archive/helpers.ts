import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { verify } from "../../src/archive/restore.js";
import { useApi } from "../support/api.js";
import { scratchFolder } from "../support/processes.js";

export async function exported(api, name, plural = "studies") {
  const response = await api.app.inject(`/v1/${plural}/${encodeURIComponent(name)}/archive.jsonl.gz`);
  if (response.statusCode !== 200) throw new Error(response.body);
  return response.rawPayload;
}

export const sendArchive = (api, archive) => api.call("POST", "/v1/archives", archive);

export function verified(bytes, mostBytes = 2 ** 30) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "archive"), bytes);
  return verify({ archive: join(folder, "archive"), scratch: join(folder, "scratch.sqlite"), mostBytes });
}

/** An app whose `ok` and `send` let attributes through: the usual ones refuse any field that the document lacks. */
export function useArchiveApi() {
  const api = useApi({ threads: 1 });
  beforeAll(() => {
    api.ok = async (method, url, payload) => {
      const response = await api.app.inject({ method, url, payload });
      expect(response.statusCode, response.body).toBeLessThan(300);
      return response.headers["content-type"]?.includes("json") ? response.json() : response.body;
    };
    api.send = ({ id, preference }, solutions, more) =>
      api.ok("PUT", `/v1/sessions/${id}/iterations/${preference.iteration}`, { solutions, ...more });
  });
  return api;
}
