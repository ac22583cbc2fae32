import type { AddressInfo } from "node:net";
import { Store } from "../store/store.js";
import { isLoopback } from "./access.js";
import { type AppOptions, buildApp } from "./app.js";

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
  const store = Store.open(options.db);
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
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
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
