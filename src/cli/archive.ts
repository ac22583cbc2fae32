import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import type { EntrySubject } from "../api/archive.js";
import { ARCHIVE_LIMITS, KINDS, pathOf, type Restored, type Subject } from "../api/archive.js";
import { checkNewName } from "../api/names.js";
import { LAST_DIGITS } from "../archive/audit.js";
import { removeScratchInUse, sweepScratch, withScratch } from "../archive/scratch.js";
import type { Server } from "../client/client.js";
import { Client } from "../client/client.js";
import { exists } from "../exports/subject.js";
import { readableCopy, replaceDurably } from "../store/backup.js";
import { sqliteCode } from "../store/committer.js";
import { openForReading } from "../store/database.js";
import { Tables } from "../store/store.js";
import { counted, listed, quoted } from "../text/words.js";
import { exportFrom, importInto, verifyFile } from "./archive-work.js";
import { RemoteBackend } from "./backend.js";
import { databaseOption, number, onStop, serverAt, UsageError } from "./options.js";
import { remark, say } from "./output.js";

interface Flags {
  db: string;
  url?: string;
  study?: boolean;
  suite?: boolean;
  entry?: string;
  as?: string;
  force?: boolean;
  maxSize?: number;
}

export function archiveCommands(): Command[] {
  const withTarget = (command: Command): Command =>
    command
      .addOption(databaseOption())
      .option("--url <url>", "use a running server instead of a database; its key comes from ADM_API_KEY");
  return [
    withTarget(new Command("export"))
      .description(
        "Write a study, a suite or an entry of a benchmark as one file, which adm import restores and adm verify checks.",
      )
      .argument("<name>", "the study, suite or benchmark")
      .argument("<file>", "the archive to write, such as trial.jsonl.gz")
      .addOption(new Option("--study", "take the study, where a suite has the same name").conflicts("suite"))
      .option("--suite", "take the suite, where a study has the same name")
      .addOption(new Option("--entry <name>", "take this entry of the benchmark").conflicts(["study", "suite"]))
      .option("--force", "replace the file if it exists")
      .action((name: string, file: string, flags: Flags, command: Command) =>
        guarded(() => exportTo(file, name, flags, serverIn(command))),
      ),
    withTarget(new Command("import"))
      .description("Restore an exported study, suite or entry. If that fails, nothing is changed.")
      .argument("<file>", "the archive")
      .option("--as <name>", "its name here (default: the name that it had)")
      .addOption(sizeOption().conflicts("url"))
      .action((file: string, flags: Flags, command: Command) =>
        guarded(() => importFrom(file, flags, serverIn(command))),
      ),
    new Command("verify")
      .description("Replay an archive's runs and compute its summary again. Exits with 0 only if all agree.")
      .argument("<file>", "the archive")
      .addOption(sizeOption())
      .action((file: string, flags: Flags) => guarded(() => verifyArchive(file, flags))),
  ];
}

async function exportTo(file: string, name: string, flags: Flags, server: Server | undefined): Promise<void> {
  const checkTarget = (): void => {
    if (!existsSync(file)) return;
    const found = statSync(file);
    if (!found.isFile()) throw new UsageError(`${file} is not an ordinary file. Give the archive a name of its own.`);
    const db = statSync(flags.db, { throwIfNoEntry: false });
    if (found.ino === db?.ino && found.dev === db.dev)
      throw new UsageError(`${file} is the database. Choose another name for the archive.`);
    if (!flags.force) throw new UsageError(`${file} exists already. Choose another name, or replace it with --force.`);
  };
  checkTarget();
  await sweepScratch(file);
  await withScratch(file, async (folder) => {
    const target = join(folder, "archive");
    const subject = await (server
      ? download(server, name, flags, target)
      : exportLocally(readableCopy(flags.db, folder), name, flags, target));
    checkTarget();
    replaceDurably(target, file);
    say(`Wrote the ${subject.kind} ${quoted(subject.name)} to ${file}.`);
  });
}

async function download(server: Server, name: string, flags: Flags, target: string): Promise<Subject | EntrySubject> {
  const client = new Client(server);
  const subject = await subjectCalled(
    name,
    flags,
    async (one) => (await new RemoteBackend(client).get(one)) !== undefined,
  );
  await client.download(`${pathOf(subject)}/archive.jsonl.gz`, target);
  return subject;
}

async function exportLocally(db: string, name: string, flags: Flags, target: string): Promise<Subject | EntrySubject> {
  const tables = new Tables(openForReading(db));
  try {
    const subject = await subjectCalled(name, flags, async (one) => exists(tables, one));
    await exportFrom(tables, subject, target);
    return subject;
  } finally {
    tables.db.close();
  }
}

async function subjectCalled(
  name: string,
  flags: Flags,
  isThere: (one: Subject) => Promise<boolean>,
): Promise<Subject | EntrySubject> {
  if (flags.entry !== undefined) return { kind: "entry", benchmark: name, name: flags.entry };
  const kinds = KINDS.filter((kind) => flags[kind] || !(flags.study || flags.suite));
  const found: Subject[] = [];
  for (const kind of kinds) if (await isThere({ kind, name })) found.push({ kind, name });
  if (found.length === 1) return found[0];
  throw new UsageError(
    found.length === 0
      ? `${flags.url ?? flags.db} has no ${listed(kinds, "or")} ${quoted(name)}. The server's home page lists what it has. A benchmark needs --entry.`
      : `Both a study and a suite are called ${quoted(name)}. Say which with --study or --suite.`,
  );
}

async function importFrom(file: string, { db, maxSize, as }: Flags, server: Server | undefined): Promise<void> {
  checkReadable(file);
  if (as !== undefined) checkNewName(as, "/as");
  const restored = await (server
    ? new Client(server).upload<Restored>(
        `/v1/archives${as === undefined ? "" : `?${new URLSearchParams({ as })}`}`,
        file,
      )
    : importInto(db, file, maxSize ?? ARCHIVE_LIMITS.unpacked, as));
  say(`Restored ${described(restored)}.`);
  if (restored.score !== undefined)
    say(`It scores ${restored.score.toFixed(1)} on ${quoted(restored.benchmark ?? "")}.`);
  for (const { message } of restored.warnings) remark(`Warning: ${message}`);
}

async function verifyArchive(archive: string, { maxSize: mostBytes = ARCHIVE_LIMITS.unpacked }: Flags): Promise<void> {
  checkReadable(archive);
  const { caveats, rounded, verdict, ...held } = await verifyFile(archive, mostBytes);
  say(`Verified ${described(held)}.`);
  const limits = caveats.length > 0 ? ", as far as they could be checked" : "";
  say(`The instances, the decision maker's answers and the summary agree with the file${limits}.`);
  if (rounded > 0)
    say(`${counted(rounded, "figure")} differed in the last digits, by less than ${LAST_DIGITS} of the scale.`);
  for (const caveat of caveats) say(`Not checked, ${caveat}`);
  for (const sentence of ["", ...verdict]) say(sentence);
}

function described({ kind, name, studies, runs, iterations, queries }: Omit<Restored, "warnings">): string {
  const parts = [
    ...(kind === "suite" ? [counted(studies, "study")] : []),
    counted(runs, "run"),
    counted(iterations, "iteration"),
    counted(queries, "query"),
  ];
  return `the ${kind} ${quoted(name)}: ${listed(parts)}`;
}

function sizeOption(): Option {
  const help = `the most that the file may unpack to (default: ${ARCHIVE_LIMITS.unpacked / 2 ** 30})`;
  return new Option("--max-size <GiB>", help).argParser((text) => {
    if (!(number(text) > 0)) throw new InvalidArgumentError("It must be positive.");
    return number(text) * 2 ** 30;
  });
}

/** --url overrides ADM_DB, but not --db. */
function serverIn(command: Command): Server | undefined {
  const { url } = command.opts<Flags>();
  if (url === undefined) return undefined;
  if (command.getOptionValueSource("db") === "cli") throw new UsageError("Give --db or --url, not both.");
  return serverAt(url);
}

function checkReadable(file: string): void {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${file}.`);
}

/** Leaves no scratch files when it is stopped, and words the faults of files and disks for the user. */
async function guarded(work: () => Promise<void>): Promise<void> {
  onStop(removeScratchInUse);
  await work().catch((error: NodeJS.ErrnoException) => {
    if (!error.syscall && !/^SQLITE_(BUSY|FULL|IOERR|READONLY|CANTOPEN|CORRUPT)/.test(sqliteCode(error) ?? ""))
      throw error;
    throw new UsageError(
      `Cannot read or write a file: ${error.message.replace(/-scratch-\w+[^']*/, "")}. Nothing was changed.`,
    );
  });
}
