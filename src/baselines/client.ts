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
    const { url, apiKey } = this.server;
    const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
    for (let attempt = 1; ; attempt++) {
      let response: Response;
      let text: string;
      try {
        response = await fetch(url.replace(/\/+$/, "") + path, { method, headers, body: JSON.stringify(body) });
        text = await response.text();
      } catch (error) {
        const { message, code } = ((error as Error).cause ?? error) as Error & { code?: string };
        // A report on a large study can take longer than fetch waits; the server carries on with it meanwhile.
        if (code === "UND_ERR_HEADERS_TIMEOUT") continue;
        if (attempt >= ATTEMPTS.unreachable)
          throw new ClientError(`Cannot reach ${url}: ${message || code}. Is adm serve running there?`);
        await sleep(50 * 2 ** attempt);
        continue;
      }
      if (response.ok) return text;
      if (response.status !== 503 || attempt >= ATTEMPTS.busy)
        throw new ClientError(detailOf(text, response), response.status);
      await sleep(1000 * (Number(response.headers.get("retry-after")) || 1));
    }
  }
}

function detailOf(text: string, response: Response): string {
  const isProblem = response.headers.get("content-type")?.includes("problem+json");
  return isProblem
    ? (JSON.parse(text) as { detail: string }).detail
    : `${response.url} answered ${response.status}. Is it an adm server?`;
}
