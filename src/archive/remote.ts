import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import * as http from "node:http";
import * as https from "node:https";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { pathOf, type Restored, type Subject } from "../api/archive.js";
import { Client, ClientError, type Server } from "../baselines/client.js";
import { checkBodySize } from "./service.js";

export const ARCHIVE_TYPE = "application/octet-stream";

const BUSY_ATTEMPTS = 120;

export async function existsOn(server: Server, subject: Subject): Promise<boolean> {
  try {
    await new Client(server).json("GET", pathOf(subject));
    return true;
  } catch (error) {
    if (error instanceof ClientError && error.status === 404) return false;
    throw error;
  }
}

export async function download(server: Server, subject: Subject, target: string): Promise<void> {
  const response = await exchange(server, `${pathOf(subject)}/archive.jsonl.gz`, ARCHIVE_TYPE);
  await pipeline(response, createWriteStream(target)).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ECONNRESET"
      ? new ClientError(`The download from ${server.url} broke off. Try again.`)
      : error;
  });
}

export async function upload(server: Server, archive: string): Promise<Restored> {
  const { size } = await stat(archive);
  checkBodySize(size);
  // A refusal that comes while a large body is being sent can be lost, so a wrong key or address must show first.
  await new Client(server).json("GET", "/v1/studies?limit=1");
  return JSON.parse(await text(await exchange(server, "/v1/archives", "application/json", { archive, size })));
}

/** Returns a successful answer of that type, not yet read. Only a 503 is tried again: it says that nothing changed. */
async function exchange(
  { url, apiKey }: Server,
  path: string,
  type: string,
  body?: { archive: string; size: number },
): Promise<http.IncomingMessage> {
  const headers = {
    ...(apiKey && { authorization: `Bearer ${apiKey}` }),
    ...(body && { "content-type": ARCHIVE_TYPE, "content-length": body.size }),
  };
  for (let attempt = 1; ; attempt++) {
    const options = { method: body ? "POST" : "GET", headers };
    const request = (url.startsWith("https:") ? https : http).request(url.replace(/\/+$/, "") + path, options);
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      request.on("response", resolve).on("error", ({ message }) => {
        const outcome = body ? "The import is whole or absent; sending it again shows which." : "Try again.";
        reject(new ClientError(`The connection to ${url} broke off: ${message}. ${outcome}`));
      });
      if (body) createReadStream(body.archive).on("error", reject).pipe(request);
      else request.end();
    });
    const { statusCode: status = 0, headers: { "content-type": label = "" } = {} } = response;
    if (status < 300 && label.startsWith(type)) return response;
    const answer = await text(response);
    request.destroy();
    if (status === 503 && attempt < BUSY_ATTEMPTS) await sleep(1000);
    else if (label.includes("problem+json")) throw new ClientError(JSON.parse(answer).detail, status);
    else {
      const cause = status === 413 ? "A proxy before it takes no body of this size." : "Is it an adm server?";
      throw new ClientError(`${url} answered ${status}. ${cause}`, status);
    }
  }
}
