import type { AddressInfo } from "node:net";
import { networkWarning } from "../store/file-system.js";
import { Store } from "../store/store.js";
import { quoted } from "../text/words.js";
import { isLoopback, isUnguarded } from "./access.js";
import type { AppOptions } from "./app.js";

export interface ServerOptions extends AppOptions {
  host: string;
  port: number;
  db: string;
}

export interface RunningServer {
  url: string;
  file: string;
  /** Answers the requests under way, then closes the database. */
  close(): Promise<void>;
}

/** The server cannot listen as asked. The message is one line, for the operator. */
export class CannotListen extends Error {}

/** How long requests under way may take after the order to close, in ms. */
const GRACE = 8000;

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { host, port, apiKey, open } = options;
  if (!isLoopback(host) && !apiKey && !open) {
    throw new CannotListen(
      `Listening on ${host} lets anyone who can reach it read and delete studies. Set ADM_API_KEY, or pass --open if that is what you want.`,
    );
  }
  // The other commands should not wait for Fastify to load.
  const { buildApp } = await import("./app.js");
  const store = Store.open(options.db);
  const contest = apiKey ? undefined : store.benchmarks.openContest();
  if (contest !== undefined) {
    store.close();
    throw new CannotListen(
      `The database has the open contest ${quoted(contest)}, whose people anyone could read without a key. Set ADM_API_KEY.`,
    );
  }
  const [trial] = isUnguarded(options) ? store.trials.list({ limit: 1, offset: 0 }).trials : [];
  if (trial) {
    store.close();
    throw new CannotListen(
      `The database has the trial ${quoted(trial.name)}, whose people's answers anyone could read without a key. Set ADM_API_KEY.`,
    );
  }
  const warning = networkWarning(store.file);
  if (warning) options.logger?.warn(warning);
  const app = await buildApp(store, options);
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE")
      throw new CannotListen(
        `Port ${port} on ${host} is already in use. Stop what is using it, or choose another with --port.`,
      );
    throw new CannotListen(`Cannot listen on ${host}, port ${port}: ${message}. Check --host and --port.`);
  }
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  store.ownership?.announce(url);
  return {
    url,
    file: store.file,
    async close() {
      // A kept-alive connection that was busy when closing began would otherwise stay open for a minute.
      const sweep = setInterval(() => app.server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => app.server.closeAllConnections(), GRACE);
      await app.close();
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
