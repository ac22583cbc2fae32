import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { dirname } from "node:path";
import { CannotListen, type RunningServer, type ServerOptions, startServer } from "../http/server.js";
import { newSecret } from "../secret.js";
import { UsageError } from "./options.js";

/** A trial's links must outlive its server, so its port and key are kept in a private file beside the database. */

interface KeptAddress {
  port: number;
  key: string;
}

export interface KeptServer extends RunningServer {
  apiKey: string;
}

/** The hosts that stand for all of this computer's addresses. */
const EVERY_ADDRESS = ["0.0.0.0", "::"];
/** Interfaces that lead only to this computer's containers and virtual machines. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|vboxnet|podman|cni|bridge)/i;

function addressFile(db: string): string {
  return `${db}-address.json`;
}

export function keptAddress(db: string): KeptAddress | undefined {
  const file = addressFile(db);
  if (!existsSync(file)) return undefined;
  try {
    const { port, key } = JSON.parse(readFileSync(file, "utf8"));
    if (Number.isInteger(port) && typeof key === "string" && key !== "") return { port, key };
    throw new Error("it has no port or no key");
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${(error as Error).message}. Delete it, and give the links' port.`);
  }
}

/** A port or a key in the options comes first. The port is then kept, and the key never. */
export async function startAtKeptAddress(
  options: Omit<ServerOptions, "port"> & { port?: number },
): Promise<KeptServer> {
  const { db, host } = options;
  if (db === ":memory:")
    throw new UsageError("People's answers and the links must be kept, so the database must be a file.");
  const kept = keptAddress(db);
  const port = options.port || kept?.port || (await freePort(host));
  const key = kept?.key ?? newSecret();
  const apiKey = options.apiKey ?? key;
  const outside = EVERY_ADDRESS.includes(host) ? networkAddress() : undefined;
  const publicUrl = options.publicUrl ?? (outside ? { origin: `http://${outside}:${port}`, prefix: "" } : undefined);
  writing(db, () => mkdirSync(dirname(db), { recursive: true }));
  const server = await startServer({ ...options, port, apiKey, publicUrl }).catch((error) => {
    if (error instanceof CannotListen && port === kept?.port)
      throw new CannotListen(`${error.message} The links so far have the port ${port}, and another changes them.`);
    throw error;
  });
  try {
    if (port !== kept?.port)
      writing(db, () => writeFileSync(addressFile(db), JSON.stringify({ port, key }), { mode: 0o600 }));
  } catch (error) {
    await server.close();
    throw error;
  }
  return { ...server, url: server.url.replace(/\/\/(0\.0\.0\.0|\[::\]):/, "//127.0.0.1:"), apiKey };
}

function writing(db: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`Cannot write beside ${db}: ${(error as Error).message}. Choose another database.`);
  }
}

/** Where the host cannot be listened on, any port will do: the server then says what is wrong. */
function freePort(host: string): Promise<number> {
  return new Promise((resolve) => {
    const probe = createServer().on("error", () => resolve(0));
    probe.listen(0, host, () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}

/** This computer's address on its local network. */
export function networkAddress(interfaces = networkInterfaces()): string | undefined {
  return Object.entries(interfaces)
    .flatMap(([name, addresses = []]) => (VIRTUAL.test(name) ? [] : addresses))
    .find(({ family, internal, address }) => family === "IPv4" && !internal && !address.startsWith("169.254."))
    ?.address;
}
