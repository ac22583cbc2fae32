import { createReadStream, createWriteStream, statSync } from "node:fs";
import * as http from "node:http";
import * as https from "node:https";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { ARCHIVE_TYPE, checkBodySize } from "../api/archive.js";

export interface Server {
  url: string;
  apiKey?: string;
}

/** The server refused a request, or could not be reached. The message is fit for the user. */
export class ClientError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

interface Call<Result> {
  method: string;
  path: string;
  /** JSON, or an archive. An archive's request is not safe to repeat unless the server says that nothing changed. */
  body?: string | { file: string };
  /** Reads a successful answer to its end. */
  read(response: http.IncomingMessage): Promise<Result>;
}

/** A proxy answers 502 or 504 for as long as the server behind it takes to restart. */
const ATTEMPTS = { unreachable: 7, gateway: 14, busy: 120 };
const GATEWAY = [502, 504];
const LONGEST_PAUSE = 5000;
/** How long a connection may be silent before it is given up, in ms. Each silence makes it four times as long. */
const PATIENCE = 15_000;

/** A client of the public API. It repeats a request that gets lost. */
export class Client {
  constructor(
    private readonly server: Server,
    private readonly patience = PATIENCE,
  ) {}

  async json<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    return this.parsed(await this.text(method, path, body));
  }

  text(method: string, path: string, body?: unknown): Promise<string> {
    return this.call({ method, path, body: JSON.stringify(body), read: text });
  }

  download(path: string, target: string): Promise<void> {
    const read = async (response: http.IncomingMessage): Promise<void> => {
      if (response.headers["content-type"] === ARCHIVE_TYPE) return pipeline(response, createWriteStream(target));
      throw new ClientError(`${this.server.url} did not answer with an archive. Is it an adm server?`);
    };
    return this.call({ method: "GET", path, read });
  }

  async upload<Answer>(path: string, file: string): Promise<Answer> {
    checkBodySize(statSync(file).size);
    // A refusal that comes while a large body is being sent can be lost, so a wrong key or address must show first.
    await this.json("GET", "/v1/studies?limit=1");
    return this.parsed(await this.call({ method: "POST", path, body: { file }, read: text }));
  }

  private async call<Result>(call: Call<Result>): Promise<Result> {
    const { url } = this.server;
    const isRepeatable = typeof call.body !== "object";
    const failures = { unreachable: 0, gateway: 0, busy: 0, silent: 0 };
    const backOff = (count: number): Promise<void> => sleep(Math.min(50 * 2 ** count, LONGEST_PAUSE));
    for (;;) {
      try {
        const response = await this.send(call, isRepeatable ? this.patience * 4 ** failures.silent : 0);
        const { statusCode: status = 0, headers } = response;
        if (status < 300) return await call.read(response);
        const answer = await text(response);
        if (isRepeatable && GATEWAY.includes(status) && ++failures.gateway < ATTEMPTS.gateway)
          await backOff(failures.gateway);
        else if (status === 503 && ++failures.busy < ATTEMPTS.busy)
          await sleep(1000 * (Number(headers["retry-after"]) || 1));
        else throw new ClientError(complaintOf(url, status, headers, answer), status);
      } catch (error) {
        const { message, code, syscall } = error as NodeJS.ErrnoException;
        if (error instanceof ClientError || code === "ENOSPC" || syscall === "open") throw error;
        if (!isRepeatable)
          throw new ClientError(
            `The connection to ${url} broke off: ${message}. The import is whole or absent; sending it again shows which.`,
          );
        if (code === "ETIMEDOUT") await this.checkAlive(++failures.silent);
        else if (++failures.unreachable < ATTEMPTS.unreachable) await backOff(failures.unreachable);
        else throw new ClientError(`Cannot reach ${url}: ${message || code}. Is adm serve running there?`);
      }
    }
  }

  /** A dead connection and a long report look alike, but a server that is at work still answers for its health. */
  private async checkAlive(silences: number): Promise<void> {
    const health = this.send({ method: "GET", path: "/health" }, this.patience).then(text);
    if (silences < 6 && (await health.catch(() => undefined)) !== undefined) return;
    throw new ClientError(`${this.server.url} takes connections, but does not answer. Is adm serve running there?`);
  }

  /** Not `fetch`, which gives up on a large report after five minutes. A `timeout` of 0 is none. */
  private send({ method, path, body }: Omit<Call<unknown>, "read">, timeout: number): Promise<http.IncomingMessage> {
    const { url, apiKey } = this.server;
    const headers = {
      ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      ...(typeof body === "object"
        ? { "content-type": ARCHIVE_TYPE, "content-length": statSync(body.file).size }
        : { "content-type": "application/json" }),
    };
    return new Promise((resolve, reject) => {
      // Given apart from the URL, the path is sent as it is. Parsing it would drop the name ".".
      const options = { method, headers, path: new URL(url).pathname.replace(/\/+$/, "") + path };
      const request = (url.startsWith("https:") ? https : http).request(url, options);
      request.on("response", resolve).on("error", reject);
      request.setTimeout(timeout, () => request.destroy(Object.assign(new Error("no answer"), { code: "ETIMEDOUT" })));
      if (typeof body === "object") createReadStream(body.file).on("error", reject).pipe(request);
      else request.end(body);
    });
  }

  private parsed<Answer>(json: string): Answer {
    try {
      return JSON.parse(json) as Answer;
    } catch {
      throw new ClientError(`${this.server.url} did not answer with JSON. Is it an adm server?`);
    }
  }
}

function complaintOf(url: string, status: number, headers: http.IncomingHttpHeaders, answer: string): string {
  if (headers["content-type"]?.includes("problem+json")) return (JSON.parse(answer) as { detail: string }).detail;
  if (status === 413) return `${url} answered 413. A proxy before it takes no body of this size.`;
  const question = GATEWAY.includes(status) ? "Is adm serve running behind that proxy?" : "Is it an adm server?";
  return `${url} answered ${status}. ${question}`;
}
