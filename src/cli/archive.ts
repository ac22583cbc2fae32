import type { Command } from "commander";

export function archiveCommands(): Command[] {
  return [];
}
