import { Command, InvalidArgumentError, Option } from "commander";
import { addressOf, type PublicUrl, parsePublicUrl } from "../http/public-url.js";
import { startServer } from "../http/server.js";
import { DEFAULT_QUEUE } from "../threads/workers.js";
import { startAtKeptAddress } from "./kept-address.js";
import { apiKey, commaList, databaseOption, wholeBetween } from "./options.js";

interface ServeFlags {
  host: string;
  port: number;
  db: string;
  logLevel: string;
  open?: boolean;
  keepAddress?: boolean;
  allowHost?: string[];
  publicUrl?: PublicUrl;
  threads?: number;
  queue: number;
}

export function serveCommand(): Command {
  const levels = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];
  return new Command("serve")
    .description("Run the service. Set ADM_API_KEY to require a key.")
    .addOption(new Option("--host <host>", "the address to listen on").env("ADM_HOST").default("127.0.0.1"))
    .addOption(
      new Option("--port <number>", "the port; 0 takes a free one")
        .env("ADM_PORT")
        .argParser(wholeBetween(0, 65535))
        .default(8080),
    )
    .addOption(databaseOption())
    .addOption(
      new Option("--log-level <level>", "how much to log; debug logs every request")
        .env("ADM_LOG_LEVEL")
        .choices(levels)
        .default("info"),
    )
    .option(
      "--keep-address",
      "come back with the same port and key, as a trial's links need; both are made once, and kept beside the database",
    )
    .option("--open", "allow other machines in without a key (env: ADM_OPEN=true)")
    .addOption(
      new Option("--allow-host <names>", "further host names at which the server may be reached, with commas between")
        .env("ADM_ALLOW_HOST")
        .argParser(commaList),
    )
    .addOption(
      new Option("--public-url <url>", "the address that visitors use, behind a proxy")
        .env("ADM_PUBLIC_URL")
        .argParser(publicUrl),
    )
    .addOption(
      new Option(
        "--threads <number>",
        "how many threads all work shares. It is no ceiling: each kind of work that has no thread gets an extra one (default: one for each core, from 2 to 4)",
      )
        .env("ADM_THREADS")
        .argParser(wholeBetween(1, 256)),
    )
    .addOption(
      new Option("--queue <number>", "how many tasks of one kind may wait for a thread before requests get 503")
        .env("ADM_QUEUE")
        .argParser(wholeBetween(0, 100_000))
        .default(DEFAULT_QUEUE),
    )
    .action(serve);
}

export function publicUrl(text: string): PublicUrl {
  try {
    return parsePublicUrl(text);
  } catch (error) {
    throw new InvalidArgumentError((error as RangeError).message);
  }
}

async function serve(flags: ServeFlags, command: Command): Promise<void> {
  const { pino } = await import("pino");
  // A log that cannot be written, as on a full disk, loses its lines. Unheard, the error would end the process.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  const options = {
    ...flags,
    apiKey: apiKey(),
    open: flags.open ?? /^(true|1|yes)$/i.test(process.env.ADM_OPEN ?? ""),
    allowedHosts: flags.allowHost,
    logger: pino({ level: flags.logLevel }, process.stderr),
  };
  const port = command.getOptionValueSource("port") === "default" ? undefined : flags.port;
  const server = await (flags.keepAddress ? startAtKeptAddress({ ...options, port }) : startServer(options));
  const stopped = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
  const visitors = flags.publicUrl ? `, for visitors to ${addressOf(flags.publicUrl)}` : "";
  console.log(`adm is listening on ${server.url} with the database ${server.file}${visitors}`);
  await stopped;
  await server.close();
}
