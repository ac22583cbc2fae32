import * as http from "node:http";
import * as https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";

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

interface Reply {
  status: number;
  headers: http.IncomingHttpHeaders;
  text: string;
}

const ATTEMPTS = { unreachable: 7, busy: 120 };

export function studyPath(name: string): string {
  return `/v1/studies/${encodeURIComponent(name)}`;
}

/** A client of the public API. It sends only requests that are safe to repeat, and repeats them when they get lost. */
export class Client {
  constructor(private readonly server: Server) {}

  async json<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    const text = await this.text(method, path, body);
    try {
      return JSON.parse(text) as Answer;
    } catch {
      throw new ClientError(`${this.server.url} did not answer with JSON. Is it an adm server?`);
    }
  }

  async text(method: string, path: string, body?: unknown): Promise<string> {
    const { url } = this.server;
    for (let attempt = 1; ; attempt++) {
      const reply = await this.send(method, path, body).catch((error: NodeJS.ErrnoException) => error);
      if (reply instanceof Error) {
        if (attempt >= ATTEMPTS.unreachable)
          throw new ClientError(`Cannot reach ${url}: ${reply.message || reply.code}. Is adm serve running there?`);
        await sleep(50 * 2 ** attempt);
      } else if (reply.status === 503 && attempt < ATTEMPTS.busy) {
        await sleep(1000 * (Number(reply.headers["retry-after"]) || 1));
      } else if (reply.status < 300) {
        return reply.text;
      } else {
        const isProblem = reply.headers["content-type"]?.includes("problem+json");
        const detail = isProblem
          ? (JSON.parse(reply.text) as { detail: string }).detail
          : `${url} answered ${reply.status}. Is it an adm server?`;
        throw new ClientError(detail, reply.status);
      }
    }
  }

  /** Not `fetch`, which would take a third of a study's time, and gives up on a large report after five minutes. */
  private send(method: string, path: string, body: unknown): Promise<Reply> {
    const { url, apiKey } = this.server;
    const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
    return new Promise((resolve, reject) => {
      const request = (url.startsWith("https:") ? https : http).request(
        url.replace(/\/+$/, "") + path,
        { method, headers },
        (response) => {
          const chunks: Buffer[] = [];
          response.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
          response.on("end", () =>
            resolve({
              status: response.statusCode ?? 0,
              headers: response.headers,
              text: Buffer.concat(chunks).toString(),
            }),
          );
        },
      );
      request.on("error", reject).end(JSON.stringify(body));
    });
  }
}
