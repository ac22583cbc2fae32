import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command, Option } from "commander";
import type { TrialTwins } from "../api/trial-summary.js";
import type { Trial } from "../api/trials.js";
import { Client, ClientError } from "../client/client.js";
import { addressOf, type PublicUrl } from "../http/public-url.js";
import { sum } from "../lists.js";
import { UnusableDatabase } from "../store/database.js";
import { servedAt } from "../store/ownership.js";
import { listed, quoted } from "../text/words.js";
import { keptAddress, startAtKeptAddress } from "./kept-address.js";
import { apiKey, onStop, serverAt, UsageError, wholeBetween } from "./options.js";
import { inFolder, remark, say, warn } from "./output.js";
import { saveExports } from "./playing.js";
import { ProgressBar } from "./progress.js";
import { publicUrl } from "./serve.js";
import { type DefinitionFlags, requestFrom, withDefinitionFlags } from "./trial-definition.js";

interface TrialFlags extends DefinitionFlags {
  close?: boolean;
  externalIds?: boolean;
  out?: string;
  db?: string;
  url?: string;
  host?: string;
  port?: number;
  publicUrl?: PublicUrl;
}

/** In ms: between two looks at the trial, and for the last person's final page to load before the server stops. */
const PAUSE = 1000;
const LAST_PAGE = 5000;

const TABLES = ["steps.csv", "responses.csv", "participants.csv"];

const ONLY_HERE =
  "Only this computer can open these links. To let others on your network in, run this again with --host 0.0.0.0. " +
  "Behind a proxy or a tunnel, add --public-url https://… and the --port that it forwards to. The codes stay the same.";

export function trialCommand(): Command {
  const command = new Command("trial")
    .description("Let real people steer the built-in methods, from a link. Run it again to resume.")
    .argument("<name>", "the trial's name; alone, it continues the trial that exists");
  const serverOption = (flags: string, help: string): Option => new Option(flags, help).conflicts("url");
  return withDefinitionFlags(command)
    .optionsGroup("The result:")
    .option("--close", "end the trial for good, for the people under way too")
    .option("--out <folder>", "the folder to write the results to (default: adm-results/NAME)")
    .option("--external-ids", "put each person's externalId and completion code in the tables, to pay them by")
    .optionsGroup("Where it runs:")
    .addOption(serverOption("--host <host>", "the address to listen on; 0.0.0.0 lets others in (default: 127.0.0.1)"))
    .addOption(
      serverOption("--port <number>", "the port (default: a free one, which is kept)").argParser(
        wholeBetween(0, 65535),
      ),
    )
    .addOption(serverOption("--public-url <url>", "the address that people use, behind a proxy").argParser(publicUrl))
    .addOption(serverOption("--db <file>", "the database, with its key beside it (default: adm-trials/NAME.sqlite)"))
    .option("--url <url>", "use a running server instead of a database; its key comes from ADM_API_KEY")
    .action(trial);
}

async function trial(name: string, flags: TrialFlags): Promise<void> {
  const request = requestFrom(flags);
  const stem = name.replace(/[^\w.-]/gu, "_");
  const options = { ...flags, out: flags.out ?? join("adm-results", stem) };
  if (flags.url !== undefined) return new TrialCommand(new Client(serverAt(flags.url)), name, options).run(request);

  const db = flags.db ?? join("adm-trials", `${stem}.sqlite`);
  if ((!request || flags.close) && !existsSync(db))
    throw new UsageError(
      `There is no trial ${quoted(name)} here, since there is no database ${db}. Give its --db or --url, or start it with --problem or --front.`,
    );
  const { pino } = await import("pino");
  const logger = pino({ level: "error" }, process.stderr);
  const { host = "127.0.0.1", port, publicUrl } = flags;
  const server = await startAtKeptAddress({ db, host, port, publicUrl, logger, apiKey: apiKey() }).catch((error) =>
    flags.close && error instanceof UnusableDatabase ? closeWhereServed(db, name, error) : Promise.reject(error),
  );
  if (!server) return;
  try {
    await new TrialCommand(new Client(server), name, options).run(request);
    const address = [flags.host && `--host ${host}`, publicUrl && `--public-url ${addressOf(publicUrl)}`];
    const file = /^[\w./-]+$/.test(db) ? db : `"${db}"`;
    remark(["To open the trial's pages: adm serve --keep-address --db", file, ...address.filter(Boolean)].join(" "));
  } finally {
    await server.close();
  }
}

function pathOf(name: string): string {
  return `/v1/trials/${encodeURIComponent(name)}`;
}

/** Another terminal may be serving the trial. That command then sees the end, and gives the result. */
async function closeWhereServed(db: string, name: string, cause: Error): Promise<undefined> {
  const url = servedAt(db);
  if (url === undefined) throw cause;
  await new Client({ url, apiKey: apiKey() ?? keptAddress(db)?.key }).json("POST", `${pathOf(name)}/close`, {});
  say(`The trial ${name} is closed. Its result comes from the program that serves it, at ${url}.`);
  return undefined;
}

class TrialCommand {
  private readonly path: string;
  private isStopped = false;

  constructor(
    private readonly client: Client,
    name: string,
    private readonly flags: TrialFlags & { out: string },
  ) {
    this.path = pathOf(name);
  }

  async run(request: object | undefined): Promise<void> {
    const { client, path, flags } = this;
    // A trial that is to be closed must exist already.
    let state = await (request && !flags.close
      ? client.json<Trial>("PUT", path, request)
      : client.json<Trial>("GET", path));
    inFolder(flags.out, () => mkdirSync(flags.out, { recursive: true }));
    if (flags.close) state = await client.json<Trial>("POST", `${path}/close`, {});
    this.stopOnSignal();
    this.announce(state);
    const wasOpen = state.status === "open";
    state = await this.watch(state);
    const stayUntil = Date.now() + (wasOpen && flags.url === undefined ? LAST_PAGE : 0);
    if (!this.isStopped) await this.playTwins();
    const query = flags.externalIds ? "?externalId=true" : "";
    const render = (files: string[]): Promise<string[]> =>
      Promise.all(files.map((file) => client.text("GET", `${path}/${file}${query}`)));
    await saveExports(render, flags.out, TABLES);
    if (state.status === "open")
      remark("Stopped. The same command resumes, with the same link. With --close, it ends the trial.");
    else if (!this.isStopped) await sleep(Math.max(0, stayUntil - Date.now()));
  }

  /** The first Ctrl-C still gives the result so far. A second ends the process at once. */
  private stopOnSignal(): void {
    for (const signal of ["SIGINT", "SIGTERM"])
      process.once(signal, () => {
        this.isStopped = true;
        onStop(() => undefined);
      });
  }

  private announce({ name, status, finished, participants, methods, warnings, ...links }: Trial): void {
    const hasStartedServer = this.flags.url === undefined;
    say(`The trial ${name} is ${status}: ${finished} of ${participants} have finished.`);
    if (status === "open") {
      say(`Link for participants:      ${links.joinUrl}`);
      say(`Preview, never counted:     ${links.previewUrl}`);
    }
    if (status === "open" || !hasStartedServer) say(`Your page, to keep private: ${links.url}`);
    if (status !== "open") return;
    for (const { code, message } of warnings)
      if (code === "address-unreachable") say(hasStartedServer ? ONLY_HERE : message);
      else warn(message);
    const unserved = methods.filter(({ hasWorker }) => !hasWorker).map((method) => method.name);
    if (unserved.length > 0)
      warn(`People will wait for ${listed(unserved)} until a worker plays it, such as adm.trial.`);
  }

  /** Until the trial is full or closed, or the command is stopped. The trial goes on while a server is away. */
  private async watch(first: Trial): Promise<Trial> {
    let [state, shown] = [first, ""];
    while (state.status === "open" && !this.isStopped) {
      await sleep(PAUSE);
      let line: string;
      try {
        state = await this.client.json<Trial>("GET", this.path);
        line = `${state.finished} of ${state.participants} have finished; ${state.underWay} under way, ${state.idle} idle.`;
      } catch (error) {
        if (!(error instanceof ClientError) || (error.status ?? 500) < 500) throw error;
        line = `${error.message} Still trying.`;
      }
      if (line !== shown) remark(line);
      shown = line;
    }
    return state;
  }

  /** Only the baselines': a user's methods play theirs in Python. */
  private async playTwins(): Promise<void> {
    let bar: ProgressBar | undefined;
    while (!this.isStopped) {
      const twins = await this.client.json<TrialTwins>("PUT", `${this.path}/twins`, {});
      const baselines = twins.methods.filter(({ baseline }) => baseline);
      const [played, total] = [sum(baselines.map((each) => each.played)), sum(baselines.map((each) => each.total))];
      if (played >= total) break;
      if (!bar) remark(`Playing ${total} simulated twins, to compare the people's habits with. Ctrl-C skips them.`);
      bar ??= new ProgressBar(total, played);
      bar.show(played);
    }
    bar?.clear();
  }
}
