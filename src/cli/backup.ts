import { Command } from "commander";
import { backUp } from "../store/backup.js";
import { databaseOption } from "./options.js";

export function backupCommand(): Command {
  return new Command("backup")
    .description("Copy the database safely, even while a server is using it.")
    .argument("<file>", "the copy to write; it must not exist")
    .addOption(databaseOption())
    .action((file: string, { db }: { db: string }) => {
      backUp(db, file);
      console.log(`Copied ${db} to ${file}.`);
    });
}
