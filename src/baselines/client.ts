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

type Outcome = Reply | NodeJS.ErrnoException;

/** A proxy answers 502 or 504 for as long as the server behind it takes to restart. */
const ATTEMPTS = { unreachable: 7, gateway: 14, busy: 120, silent: 5, health: 3 };
const GATEWAY = [502, 504];
const LONGEST_PAUSE = 5000;
/** How long an answer may take before the request is sent again, in ms. */
const PATIENCE = 15_000;

export function studyPath(name: string): string {
  return `/v1/studies/${encodeURIComponent(name)}`;
}

/** A client of the public API. It sends only requests that are safe to repeat, and repeats them when they get lost. */
export class Client {
  constructor(
    private readonly server: Server,
    private readonly patience = PATIENCE,
  ) {}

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
    const failures = { unreachable: 0, gateway: 0, busy: 0 };
    const backOff = (count: number): Promise<void> => sleep(Math.min(50 * 2 ** count, LONGEST_PAUSE));
    for (;;) {
      const reply = await this.exchange(method, path, body);
      if (reply instanceof Error) {
        if (++failures.unreachable >= ATTEMPTS.unreachable)
          throw new ClientError(`Cannot reach ${url}: ${reply.message || reply.code}. Is adm serve running there?`);
        await backOff(failures.unreachable);
      } else if (GATEWAY.includes(reply.status) && ++failures.gateway < ATTEMPTS.gateway) {
        await backOff(failures.gateway);
      } else if (reply.status === 503 && ++failures.busy < ATTEMPTS.busy) {
        await sleep(1000 * (Number(reply.headers["retry-after"]) || 1));
      } else if (reply.status < 300) {
        return reply.text;
      } else {
        throw new ClientError(complaintOf(url, reply), reply.status);
      }
    }
  }

  /**
   * A dead connection and a long report look alike. So after a silence the request is sent again beside the first, at
   * ever longer intervals, and whichever is answered first counts. A server that is at work still answers for its health.
   */
  private async exchange(method: string, path: string, body: unknown): Promise<Outcome> {
    const requests: http.ClientRequest[] = [];
    const outcomes: Promise<Outcome>[] = [];
    const { patience } = this;
    try {
      for (let copy = 0; copy < ATTEMPTS.silent; copy++) {
        outcomes.push(this.send(method, path, body, requests));
        const first = Promise.race(outcomes);
        const outcome = await within(patience * 4 ** copy, first);
        if (outcome) return outcome;
        let isAlive = false;
        for (let probe = 0; probe < ATTEMPTS.health && !isAlive; probe++) {
          const health = this.send("GET", "/health", undefined, requests).then(() => true);
          const news = await within(patience, Promise.race([first, health]));
          if (typeof news === "object") return news;
          isAlive = news === true;
        }
        if (!isAlive) break;
      }
      throw new ClientError(`${this.server.url} takes connections, but does not answer. Is adm serve running there?`);
    } finally {
      // The only request has ended already, and its connection is kept for the next.
      if (requests.length > 1) for (const request of requests) request.destroy();
    }
  }

  /** Not `fetch`, which would take a third of a study's time, and gives up on a large report after five minutes. */
  private send(method: string, path: string, body: unknown, requests: http.ClientRequest[]): Promise<Outcome> {
    const { url, apiKey } = this.server;
    const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
    return new Promise<Outcome>((resolve, reject) => {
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
      requests.push(request.on("error", reject).end(JSON.stringify(body)));
    }).catch((error: NodeJS.ErrnoException) => error);
  }
}

/** Undefined if it takes longer than that many ms. */
function within<Result>(limit: number, promise: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), limit);
    void promise.then(resolve).then(() => clearTimeout(timer));
  });
}

function complaintOf(url: string, { status, headers, text }: Reply): string {
  if (headers["content-type"]?.includes("problem+json")) return (JSON.parse(text) as { detail: string }).detail;
  const question = GATEWAY.includes(status) ? "Is adm serve running behind that proxy?" : "Is it an adm server?";
  return `${url} answered ${status}. ${question}`;
}
