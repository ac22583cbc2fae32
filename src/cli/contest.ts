import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command, Option } from "commander";
import { pathOf } from "../api/archive.js";
import { BENCHMARK_LIMITS, type Benchmark, type EntryToken } from "../api/benchmarks.js";
import { nameKey } from "../api/names.js";
import { STANDARD_NAMES } from "../benchmarks/standard.js";
import { Client } from "../client/client.js";
import { type Roster, type RosterOptions, readRoster } from "../input/roster/roster.js";
import { asText, csvLines } from "../reports/csv.js";
import { counted, listed, quoted } from "../text/words.js";
import { RemoteBackend } from "./backend.js";
import { type BenchmarkFlags, requestFrom, withPeopleFlags } from "./benchmark.js";
import { serverAt, UsageError } from "./options.js";
import { inFolder, remark, say, warn } from "./output.js";
import { writeExports } from "./playing.js";
import { oneOf, withTableFlags } from "./study-flags.js";
import { withFrontFlag, withProblemFlags } from "./suite-flags.js";

interface Flags {
  url: string;
  out: string;
}

export function contestCommand(): Command {
  const contest = new Command("contest").description(
    "Hold a contest on a running server: a benchmark whose people are hidden, with a token for each entrant.",
  );
  const subcommand = (name: string, description: string): Command =>
    contest
      .command(name)
      .description(description)
      .argument("<name>", "the contest")
      .addOption(
        new Option("--url <url>", "the server; its key comes from ADM_API_KEY").env("ADM_URL").makeOptionMandatory(),
      );

  const making = subcommand("create", "Make a contest, and print the hash of its secret.")
    .option("--like <name>", "the standard whose rules it takes", oneOf([...STANDARD_NAMES]), STANDARD_NAMES[0])
    .option("--practice <name>", "a benchmark on which the entrants may debug, such as that standard");
  withTableFlags(withFrontFlag(withProblemFlags(withPeopleFlags(making)))).action(create);

  subcommand("tokens", "Issue a token for each name in a file that has no entry yet.")
    .argument("<file>", "one name on each line, or a table with a header")
    .option("--column <heading>", "the table's column of names (default: name, team, student or the like)")
    .option("--teams", "rows with the same name share one token (default: under a heading with team or group)")
    .option("--dry-run", "show the names, and issue no token")
    .option("--reissue", "also for the names that have an entry; their earlier tokens stop working")
    .option("--out <file>", "a new file for the tokens", "tokens.csv")
    .action(issueTokens);

  subcommand("close", "End all runs for good, reveal the secret, and write the report and each entry's archive.")
    .option("--out <folder>", "for the files to publish", "adm-results")
    .action(close);
  return contest;
}

async function create(name: string, flags: BenchmarkFlags & Flags & { practice?: string }): Promise<void> {
  const { url, practice } = flags;
  const { request, remarks } = requestFrom(name, flags);
  const client = new Client(serverAt(url));
  const contest = await client.json<Benchmark>("PUT", pathTo(name), { ...request, secret: true, practice });
  for (const line of remarks) remark(line);
  for (const { message } of contest.warnings) warn(message);
  const state = contest.isClosed ? "has closed" : "is open";
  say(`The contest ${quoted(name)} ${state}: ${counted(contest.runCount, "run")} under the rules of ${contest.like}.`);
  say(`Tell the entrants the SHA-256 of its secret: ${contest.secretHash}`);
  say(`The leaderboard, for you alone: ${url.replace(/\/+$/, "")}/benchmarks/${encodeURIComponent(name)}`);
}

async function issueTokens(
  name: string,
  file: string,
  flags: Flags & RosterOptions & { reissue?: boolean; dryRun?: boolean },
): Promise<void> {
  const { url, out, reissue, dryRun } = flags;
  const roster = rosterIn(file, flags);
  if (roster.isGuessed) warn(`${file} is not UTF-8, and was read as Windows-1252. Check the names' spelling.`);
  for (const note of roster.notes) remark(note);
  const client = new Client(serverAt(url));
  const entered = (await contestAt(client, name)).entries.map((entry) => entry.name);
  const names = roster.names.map((listedName) => spellingIn(entered, listedName));
  if (new Set([...entered, ...names]).size > BENCHMARK_LIMITS.entries)
    throw new UsageError(`A contest has at most ${BENCHMARK_LIMITS.entries} entries. No token was issued.`);
  const wanted = names.filter((entry) => reissue || !entered.includes(entry));
  const kept = names.filter((entry) => !wanted.includes(entry));
  if (kept.length > 0) say(`Left alone, as entered already: ${inFull(kept)}. --reissue replaces a token.`);
  if (dryRun) {
    say(`Without --dry-run, this would issue ${counted(wanted.length, "token")}${wanted.length > 0 ? ", for:" : "."}`);
    for (const entry of wanted) say(`  ${entry}${entered.includes(entry) ? " (replacing its token)" : ""}`);
  }
  if (dryRun || wanted.length === 0) return;

  // The server cannot show a token again, so none is issued until it can be kept, and none is written over.
  if (existsSync(out)) throw new UsageError(`${out} exists already. Name a new file with --out.`);
  const folder = dirname(out);
  // Without the byte order mark, Excel misreads letters outside ASCII.
  const mark = wanted.some((entry) => /[^ -~]/.test(entry)) ? "\ufeff" : "";
  inFolder(folder, () => writeFileSync(out, mark + csvLines([["name", "token"]]), { flag: "wx", mode: 0o600 }));
  for (const entry of wanted) {
    const { token } = await client.json<EntryToken>("POST", `${pathTo(name, entry)}/token`);
    inFolder(folder, () => appendFileSync(out, csvLines([[asText(entry), token]])));
  }
  say(`Wrote ${counted(wanted.length, "token")} to ${out}, for ${inFull(wanted)}.`);
  say("Give each entrant their own, and the server's address.");
}

/** The name as the contest spells it, if it has entered. A contest from an earlier version may have several spellings. */
function spellingIn(entered: string[], name: string): string {
  return entered.includes(name) ? name : (entered.find((entry) => nameKey(entry) === nameKey(name)) ?? name);
}

function inFull(names: string[]): string {
  return listed(names.map(quoted), "and", names.length);
}

async function close(name: string, { url, out }: Flags): Promise<void> {
  const client = new Client(serverAt(url));
  await contestAt(client, name);
  const archives = join(out, "entries");
  inFolder(out, () => mkdirSync(archives, { recursive: true }));
  const { entries } = await client.json<Benchmark>("POST", `${pathTo(name)}/close`);
  await writeExports(new RemoteBackend(client), { kind: "benchmark", name }, out);
  const files = fileNames(entries.map((entry) => entry.name));
  for (const [index, entry] of entries.entries()) {
    const target = join(archives, `${files[index]}.jsonl.gz`);
    inFolder(archives, () => writeFileSync(target, ""));
    await client.download(`${pathTo(name, entry.name)}/archive.jsonl.gz`, target);
  }
  remark(`Wrote ${counted(entries.length, "archive")} into ${archives}. Publish them with report.html.`);
}

/** Names that any file system takes, and that differ even where it ignores case. */
function fileNames(entries: string[]): string[] {
  // Windows keeps these for devices.
  const ports = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((digit) => [`com${digit}`, `lpt${digit}`]);
  const taken = new Set(["con", "prn", "aux", "nul", ...ports]);
  return entries.map((entry) => {
    const stem = [...entry.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")].slice(0, 50).join("");
    let file = stem;
    for (let copy = 2; taken.has(nameKey(file)); copy++) file = `${stem}-${copy}`;
    taken.add(nameKey(file));
    return file;
  });
}

async function contestAt(client: Client, name: string): Promise<Benchmark> {
  const contest = await client.json<Benchmark>("GET", pathTo(name));
  if (contest.secretHash) return contest;
  throw new UsageError(`${quoted(name)} is not a contest. Make one with adm contest create.`);
}

function rosterIn(file: string, options: RosterOptions): Roster {
  try {
    return readRoster(readFileSync(file), options);
  } catch (error) {
    throw new UsageError(`Cannot read the names in ${file}. ${(error as Error).message}`);
  }
}

function pathTo(benchmark: string, entry?: string): string {
  return pathOf(
    entry === undefined ? { kind: "benchmark", name: benchmark } : { kind: "entry", benchmark, name: entry },
  );
}
