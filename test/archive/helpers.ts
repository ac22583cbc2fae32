import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { verify } from "../../src/archive/restore.js";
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
