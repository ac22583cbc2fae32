#!/usr/bin/env node
import { Command } from "commander";
import { Refusal } from "../api/refusal.js";
import { ClientError } from "../client/client.js";
import { CannotListen } from "../http/server.js";
import { VERSION } from "../package-files.js";
import { UnusableDatabase } from "../store/database.js";
import { archiveCommands } from "./archive.js";
import { backupCommand } from "./backup.js";
import { benchmarkCommand } from "./benchmark.js";
import { contestCommand } from "./contest.js";
import { habitsCommand } from "./habits.js";
import { UsageError } from "./options.js";
import { remark } from "./output.js";
import { serveCommand } from "./serve.js";
import { studyCommand } from "./study.js";
import { suiteCommand } from "./suite.js";
import { trialCommand } from "./trial.js";

// compose files and shells often pass an unset variable on as an empty one.
for (const [name, value] of Object.entries(process.env))
  if (name.startsWith("ADM_") && value === "") delete process.env[name];

try {
  const program = new Command("adm")
    .description("An artificial decision maker for testing interactive multiobjective optimization methods.")
    .version(VERSION);
  for (const command of [
    serveCommand(),
    studyCommand(),
    suiteCommand(),
    benchmarkCommand(),
    contestCommand(),
    trialCommand(),
    habitsCommand(),
    ...archiveCommands(),
    backupCommand(),
  ])
    program.addCommand(command);
  await program.parseAsync();
} catch (error) {
  if (![UsageError, Refusal, ClientError, CannotListen, UnusableDatabase].some((kind) => error instanceof kind))
    throw error;
  remark(`adm: ${(error as Error).message}`);
  process.exitCode = 1;
}
