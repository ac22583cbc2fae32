import { Command } from "commander";

export function suiteCommand(): Command {
  return new Command("suite");
}
