import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../api/limits.js";
import type { Study, StudyFront } from "../api/studies.js";
import { listed } from "../api/words.js";
import { type Client, ClientError, type Server, studyPath } from "../baselines/client.js";
import type { RunOrder } from "../baselines/run.js";
import { startServer } from "../http/server.js";
import { printable, type Report } from "../reports/report.js";
import { toTerminal } from "../reports/terminal.js";
import { Store } from "../store/store.js";
import { apiKey, UsageError } from "./options.js";
import type { StudyFlags } from "./study-flags.js";
import { type Source, sourceWith } from "./study-plan.js";

/** By file. */
const EXPORTS = {
  "summary.json": "summary",
  "summary.md": "summary.md",
  "summary.tex": "summary.tex",
  "results.csv": "results.csv",
  "report.html": "report.html",
};

/**
 * Gives `work` the server that the flags name, or one of its own on their database. `fronts`, by digest, go straight into
 * that database, so that they need not fit a request's body.
 */
export async function withServer(
  flags: Pick<StudyFlags, "url" | "db" | "out" | "workers">,
  fronts: Map<string, Float64Array>,
  work: (server: Server) => Promise<void>,
): Promise<void> {
  if (flags.url !== undefined && !/^https?:\/\/./.test(flags.url))
    throw new UsageError("--url must start with http:// or https://.");
  inFolder(flags.out, () => mkdirSync(flags.out, { recursive: true }));
  for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.once(signal, () => {
      // Every acknowledged iteration is already on disk.
      console.error("\nStopped. Run the same command again to resume.");
      process.exit(code);
    });
  }
  if (flags.url !== undefined) return work({ url: flags.url, apiKey: apiKey() });

  const db = flags.db ?? join(flags.out, "study.sqlite");
  if (fronts.size > 0) await keepFronts(db, fronts);
  const key = crypto.randomUUID();
  const server = await startServer({
    host: "127.0.0.1",
    port: 0,
    db,
    threads: flags.workers,
    queue: 10_000,
    apiKey: key,
  });
  try {
    await work({ url: server.url, apiKey: key });
    console.error(printable(`To see each run: adm serve --db ${db}`));
  } finally {
    await server.close();
  }
}

async function keepFronts(db: string, fronts: Map<string, Float64Array>): Promise<void> {
  const store = Store.open(db);
  await store
    .write(() => {
      for (const [digest, rows] of fronts) store.studies.keepFront(digest, rows);
    })
    .finally(() => store.close());
}

/** Sends a definition with digests in place of its fronts, and the fronts themselves only if the server lacks one. */
export async function putSparingly<Answer>(
  client: Client,
  path: string,
  request: object,
  withDigests: object | undefined,
): Promise<Answer> {
  if (withDigests) {
    try {
      return await client.json<Answer>("PUT", path, withDigests);
    } catch (error) {
      if (!(error instanceof ClientError && error.status === 400)) throw error;
    }
    if (JSON.stringify(request).length > LIMITS.bodyBytes) {
      const limit = `A request holds at most ${LIMITS.bodyBytes / 2 ** 20} MiB, and the rows given with --front do not fit.`;
      throw new UsageError(`${limit} Thin them, round them to fewer digits, or leave out --url.`);
    }
  }
  return client.json<Answer>("PUT", path, request);
}

/** What the baselines solve in a study that exists: its built-in problem, or the front that the server keeps. */
export async function ownSource(client: Client, { name, definition }: Study): Promise<Source> {
  const { problem, ideal, nadir, objectives, paretoFrontDigest } = definition;
  if (problem !== undefined) return sourceWith({ problem, objectiveCount: ideal.length }, definition);
  try {
    const { paretoFront } = await client.json<StudyFront>("GET", `${studyPath(name)}/front`);
    return { front: { ideal, nadir, objectives, paretoFront } };
  } catch (error) {
    if (!(error instanceof ClientError && error.status === 404)) throw error;
    throw new UsageError(
      paretoFrontDigest
        ? "The server has only a digest of that study's front. Give the file with --front."
        : "That study names no built-in problem. Say what to solve with --problem or --front.",
    );
  }
}

/** Every run of these methods in a study, and how many of those have ended. */
export function ordersFor(
  { instanceCount, progress }: Pick<Study, "instanceCount" | "progress">,
  methods: string[],
): { orders: RunOrder[]; ended: number } {
  return {
    orders: Array.from({ length: instanceCount }, (_, index) =>
      methods.map((method) => ({ method, instance: index + 1 })),
    ).flat(),
    ended: progress
      .filter(({ method }) => methods.includes(method))
      .reduce((sum, { finished, failed }) => sum + finished + failed, 0),
  };
}

/** Saves the exports of the study or suite at `path`, and prints its report. */
export async function writeExports<Summary>(
  client: Client,
  path: string,
  folder: string,
  reportOf: (summary: Summary) => Report,
  query = "",
): Promise<void> {
  for (const [file, route] of Object.entries(EXPORTS)) {
    let text = await client.text("GET", `${path}/${route}${query}`);
    if (route === "summary") {
      const summary = JSON.parse(text) as Summary;
      console.log(`\n${toTerminal(reportOf(summary))}`);
      text = `${JSON.stringify(summary, undefined, 2)}\n`;
    }
    inFolder(folder, () => writeFileSync(join(folder, file), text));
  }
  console.error(printable(`Wrote ${listed(Object.keys(EXPORTS))} into ${folder}.`));
}

function inFolder(folder: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`Cannot write into ${folder}: ${(error as Error).message}. Choose another folder with --out.`);
  }
}
